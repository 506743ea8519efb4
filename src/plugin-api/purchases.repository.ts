import { Injectable } from '@nestjs/common';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';

@Injectable()
export class PurchasesRepository {
  constructor(private readonly database: Database) {}

  async exists(customerId: string, productId: string): Promise<boolean> {
    const lines = await this.database.rows(sql`
      SELECT FROM orders o JOIN order_lines l ON l.order_id = o.id
      WHERE o.customer_id = ${customerId} AND o.status IN ('paid', 'shipped', 'completed')
        AND l.product_id = ${productId} AND l.refunded_quantity < l.quantity
      LIMIT 1`);
    return lines.length > 0;
  }
}
