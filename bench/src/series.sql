select n / 30 as id, 'artist ' || n / 30 as name, n / 10 as album$id, 'album ' || n / 10 as album$title,
       n as track$id, 'track ' || n as track$name, nullif('composer ' || n % 7, 'composer 0') as track$composer,
       n % 400000 as track$milliseconds
from (select generate_series(0, :rows::int - 1) as n) numbers
