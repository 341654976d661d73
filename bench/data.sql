select setseed(0.42);

create function words(count integer) returns text volatile language sql as $$
  select string_agg((array['night', 'river', 'blue', 'señor', 'stone', 'home', 'electric', 'rain'])[1 + floor(random() * 8)], ' ')
  from generate_series(1, count)
$$;

-- A quarter of the artists have no album.
insert into artist select id, words(3) from generate_series(1, 275) id;
insert into album select id, 1 + floor(random() * 205), words(4) from generate_series(1, 350) id;
insert into track
select id, 1 + (id - 1) / 10, words(3), case when random() < 0.7 then words(4) end, floor(random() * 400000)
from generate_series(1, 3500) id;

insert into sale
select id, words(2), case when random() < 0.9 then words(1) end, 1 + floor(random() * 9), (random() * 500)::numeric(10, 2),
       date_trunc('milliseconds', timestamptz '2024-01-01Z' + random() * interval '365 days')
from generate_series(1, 2240) id;
