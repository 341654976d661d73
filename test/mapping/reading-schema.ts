export const SCHEMA = `
  create extension citext;
  create table shop (id int primary key, name text not null, code text not null unique, home_city text, home_zip text);
  create table item (id int primary key, shop_id int not null references shop, title text not null, note text, added date);
  create table part (item_id int references item, n int, label text not null, primary key (item_id, n));
  create table rack (rack_id int primary key, name text not null);
  create table slot (slot_id int primary key, rack_id int not null references rack, size int not null);
  create table log (shop_id int not null, line text not null);
  create table base (id int primary key, shop_id int not null, title text not null);
  create table derived () inherits (base);
  create table node (id bigint primary key, parent_id bigint, shop_id int, name text not null);
  create table unit (org int, code citext, boss citext, primary key (org, code));
  create view titles as select i.id, i.shop_id, i.title from item i;
  insert into shop values (1, 'Same', 'a', 'Oslo', '01'), (2, 'Same', 'b', null, null), (3, 'Bare', 'c', null, null);
  insert into item values (10, 1, 'Pen', null, '2020-01-01'), (11, 1, 'Pen', null, '2020-01-01'), (20, 2, 'Ink', 'x', null);
  insert into part values (10, 1, 'cap'), (10, 2, 'cap');
  insert into rack values (1, 'R'), (2, 'R');
  insert into slot values (1, 1, 5), (2, 1, 5);
  insert into node values (9007199254740993, null, 1, 'a'), (2, 9007199254740993, 1, 'b'), (3, 2, 1, 'c'),
    (4, 9007199254740993, 1, 'd'), (5, 99, 2, 'e');
  insert into unit values (1, 'Top', null), (1, 'low', 'TOP'), (2, 'low', 'top');
`;
