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

-- One word in 32 is not ASCII, so about a tenth of the short phrases are not.
create function phrase(count integer) returns text volatile language sql as $$
  select string_agg(case when random() < 1 / 32.0
    then (array['Coração', 'Été', 'Über', 'Dvořák', '東京'])[1 + floor(random() * 5)]
    else (array['Night', 'River', 'Blue', 'The', 'Stone', 'Of', 'Electric', 'Rain'])[1 + floor(random() * 8)] end, ' ')
  from generate_series(1, count)
$$;
create function moment() returns timestamptz volatile language sql as $$
  select date_trunc('milliseconds', timestamptz '2024-01-01Z' + random() * interval '365 days')
$$;

insert into song
select id, phrase(1 + id % 5), 1 + (id - 1) / 10, 1 + id % 5, 1 + floor(random() * 25),
       case when random() < 0.72 then phrase(2 + id % 7) end, floor(random() * 400000), floor(random() * 12000000),
       case when random() < 0.94 then 0.99 else 1.99 end
from generate_series(1, 3500) id;

insert into post select id, phrase(5), left(phrase(400), 1500), moment() from generate_series(1, 1000) id;
insert into comment select id, 1 + (id - 1) / 20, phrase(10), moment() from generate_series(1, 20000) id;
insert into tag select id, 1 + (id - 1) / 4, phrase(1) from generate_series(1, 4000) id;
insert into vote select id, 1 + (id - 1) / 10, 1 + floor(random() * 5) from generate_series(1, 10000) id;
