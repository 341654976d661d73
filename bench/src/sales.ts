export interface Sale {
  id: number;
  customer: string;
  city: string | null;
  quantity: number;
  total: string;
  soldAt: Date;
}

export interface SaleDao {
  /** @SqlQuery select id, customer, city, quantity, total, sold_at from sale order by id */
  sales(): Promise<Sale[]>;
}
