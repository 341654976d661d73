select ar.id, ar.name, al.id as album$id, al.title as album$title,
       t.id as track$id, t.name as track$name, t.composer as track$composer, t.milliseconds as track$milliseconds
from artist ar
left join album al on al.artist_id = ar.id
left join track t on t.album_id = al.id
order by ar.id, al.id, t.id
