export interface Headline {
  id: number;
  title: string;
}
export interface Post extends Headline {
  createdAt: Date;
  comments: { id: number; body: string; createdAt: Date }[];
  tags: { id: number; label: string }[];
  votes: { id: number; value: number }[];
}

export interface PostDao {
  /**
   * @SqlQuery
   * select p.*,
   *   array(select c from comment c where c.post_id = p.id order by c.id) as comments,
   *   array(select t from tag t where t.post_id = p.id order by t.id) as tags,
   *   array(select v from vote v where v.post_id = p.id order by v.id) as votes
   * from post p order by p.id limit 50
   */
  page(): Promise<Post[]>;
  /** @SqlQuery select * from post order by id */
  headlines(): Promise<Headline[]>;
  /** @SqlQuery select id, title from post order by id */
  namedHeadlines(): Promise<Headline[]>;
}
