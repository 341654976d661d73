export interface Song {
  id: number;
  name: string;
  albumId: number | null;
  mediaTypeId: number;
  genreId: number | null;
  composer: string | null;
  milliseconds: number;
  bytes: number | null;
  unitPrice: string;
}

export interface SongDao {
  /** @SqlQuery select * from song order by id */
  songs(): Promise<Song[]>;
}
