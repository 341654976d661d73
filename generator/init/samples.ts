export const MOVIE_SCHEMA = `create table movie (
  id integer generated always as identity primary key,
  name text not null
);

create table song (
  id integer generated always as identity primary key,
  movie_id integer not null references movie,
  name text not null
);
`;

export const MOVIE_DAO = `export interface Song {
  /** @PrimaryKey */
  id: number;
  name: string;
}

export interface Movie {
  /** @PrimaryKey */
  id: number;
  name: string;
  /** @OneToMany("song") */
  songs: Song[];
}

// \`sqlmap generate\` writes createMovieDao(pool) into the .sqlmap.ts file beside this one.
export interface MovieDao {
  /**
   * @SqlQuery
   * select m.*, s.*
   * from movie m
   * left join song s on s.movie_id = m.id
   * where m.id = :id
   */
  find(id: number): Promise<Movie | null>;

  /** @SqlUpdate insert into movie (name) values (:name) returning id */
  add(name: string): Promise<number>;
}
`;

/** For a project that has a schema of its own: it needs no table. */
export const GREETING_DAO = `// \`sqlmap generate\` writes createExampleDao(pool) into the .sqlmap.ts file beside this one.
export interface ExampleDao {
  /** @SqlQuery select concat('Hello, ', :name::text) */
  greet(name: string): Promise<string>;
}
`;

export const PACKAGE_JSON = `{
  "private": true,
  "type": "module",
  "scripts": {
    "generate": "sqlmap generate"
  }
}
`;

export const tsconfigText = (hasNodeTypes: boolean): string => `{
  "compilerOptions": {
    "target": "es2022",
    "module": "nodenext",${hasNodeTypes ? '\n    "types": ["node"],' : ""}
    "strict": true,
    "skipLibCheck": true,
    "rootDir": "src",
    "outDir": "dist"
  },
  "include": ["src"]
}
`;

export function configText(name: string, entries: Readonly<Record<string, string | boolean>>): string {
  if (name.endsWith(".json")) return `${JSON.stringify(entries, null, 2)}\n`;
  const lines = Object.entries(entries).map(([key, value]) => `  ${key}: ${JSON.stringify(value)},\n`);
  return `import { defineConfig } from "sqlmap/config";\n\nexport default defineConfig({\n${lines.join("")}});\n`;
}
