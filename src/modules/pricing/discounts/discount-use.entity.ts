import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Discount } from './discount.entity.js';

/** A use that counts: its order is neither cancelled nor expired. */
@Entity('discount_uses')
@Index(['discountId', 'emailHash'])
export class DiscountUse {
  @PrimaryColumn('uuid')
  orderId!: string;

  @PrimaryColumn('uuid')
  @ForeignKey(() => Discount, { onDelete: 'CASCADE' })
  discountId!: string;

  @Index()
  @Column('uuid', { nullable: true })
  customerId!: string | null;

  @Column('bytea', { nullable: true })
  emailHash!: Buffer | null;
}
