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
export interface Sale {
  id: number;
  customer: string;
  city: string | null;
  quantity: number;
  total: string;
  soldAt: Date;
}

export interface MusicDao {
  /** @SqlQuery({ file: "./catalogue.sql" }) */
  catalogue(): Promise<Artist[]>;
  /** @SqlQuery select id, customer, city, quantity, total, sold_at from sale order by id */
  sales(): Promise<Sale[]>;
  /** @SqlQuery select id, name, composer, milliseconds from track where id = :id */
  track(id: number): Promise<Track | null>;
}
