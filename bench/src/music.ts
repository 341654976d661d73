export interface Track {
  /** @PrimaryKey */ id: number;
  name: string;
  composer: string | null;
  milliseconds: number;
}
export interface Album {
  /** @PrimaryKey */ id: number;
  title: string;
  /** @OneToMany("track") */ tracks: Track[];
}
export interface Artist {
  /** @PrimaryKey */ id: number;
  name: string;
  /** @OneToMany("album") */ albums: Album[];
}

export interface MusicDao {
  /** @SqlQuery({ file: "./catalogue.sql" }) */
  catalogue(): Promise<Artist[]>;
  /** @SqlQuery select id, name, composer, milliseconds from track where id = :id */
  track(id: number): Promise<Track | null>;
}
