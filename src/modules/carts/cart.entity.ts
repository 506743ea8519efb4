import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import type { Offer } from '#modules/catalog/variants/variants.service.js';
import { CartItemDto } from '#modules/orders/checkout/cart.dto.js';
import { User } from '#modules/users/user.entity.js';
import { CartChangesDto } from './carts.dto.js';

/** With the names that it had when it was added, for when it is no longer for sale. */
export type StoredItem = CartItemDto & Pick<Offer, 'productId' | 'sku' | 'name' | 'options'>;

@Entity('carts')
export class Cart extends Editable {
  /** `null` for a guest's. */
  @Index('carts_customer_id_idx', { where: 'customer_id IS NOT NULL' })
  @Column('uuid', { nullable: true })
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  customerId!: string | null;

  @Column('json')
  items!: StoredItem[];

  /** Emptied at the checkout, since the order then has them. */
  @Column('json')
  details!: CartChangesDto;

  @Column('uuid', { nullable: true })
  orderId!: string | null;
}
