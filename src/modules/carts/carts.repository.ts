import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, type Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { FOR_EDIT } from '#core/database/editable.entity.js';
import { sql } from '#core/database/sql.js';
import type { ProductImage } from '#modules/catalog/images/product-image.js';
import { Cart } from './cart.entity.js';

@Injectable()
export class CartsRepository {
  constructor(
    @InjectRepository(Cart) private readonly cartRepository: Repository<Cart>,
    private readonly database: Database,
  ) {}

  find(id: string): Promise<Cart | null> {
    return this.cartRepository.findOneBy({ id });
  }

  findForEdit(id: string): Promise<Cart | null> {
    return this.cartRepository.findOne({ where: { id }, lock: FOR_EDIT });
  }

  /** An account's carts that have no order, the one that changed last first. */
  openOf(customerId: string, limit?: number): Promise<Cart[]> {
    return this.cartRepository.find({
      where: { customerId, orderId: IsNull() },
      order: { updatedAt: 'DESC' },
      take: limit,
    });
  }

  save(values: Partial<Cart>, cart: Cart = this.cartRepository.create()): Promise<Cart> {
    return this.cartRepository.save(Object.assign(cart, values));
  }

  /** False if the cart has changed since it was read, which includes having been ordered. */
  async markOrdered({ id, version }: Cart, order: Pick<Cart, 'orderId' | 'customerId'>): Promise<boolean> {
    const { affected } = await this.cartRepository.update({ id, version }, { ...order, items: [], details: {} });
    return affected === 1;
  }

  async delete(where: { id: string } | { customerId: string }): Promise<void> {
    await this.cartRepository.delete(where);
  }

  /** The slug and the picture of each variant whose product shoppers can see. */
  linksOf(variantIds: string[]): Promise<{ variantId: string; slug: string; image: ProductImage | null }[]> {
    return this.database.rows(sql`
      SELECT v.id AS "variantId", p.slug, coalesce((SELECT own FROM json_array_elements(p.images) own WHERE own ->> 'id' = v.image_id::text LIMIT 1), p.images -> 0) AS image
      FROM variants v JOIN products p ON p.id = v.product_id WHERE v.id = ANY (${variantIds}::uuid[]) AND p.status = 'active'`);
  }

  purge(idleDays: { guests: number; accounts: number }): Promise<void> {
    const days = sql`CASE WHEN customer_id IS NULL THEN ${idleDays.guests}::int ELSE ${idleDays.accounts}::int END`;
    return this.database.purge('carts', sql`updated_at < now() - make_interval(days => ${days})`);
  }
}
