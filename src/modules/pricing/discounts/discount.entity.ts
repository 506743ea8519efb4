import { Column, Entity, Index } from 'typeorm';
import { fold } from '#core/common/fold.js';
import { Editable } from '#core/database/editable.entity.js';
import { PERCENT_COLUMN } from '../percent.js';

/** The lookup key of a code: without case or accents. */
export function codeKeyOf(code: string): string {
  return fold(code);
}

/** A code or a promotion. A promotion has a name in place of the code. */
@Entity('discounts')
@Index('discounts_promotions_idx', ['createdAt'], { where: 'code IS NULL AND active' })
export class Discount extends Editable {
  @Column('text', { nullable: true })
  code!: string | null;

  @Column({ type: 'text', unique: true, collation: 'C', nullable: true })
  codeKey!: string | null;

  @Column('text', { nullable: true })
  name!: string | null;

  @Column('integer', { nullable: true })
  buy!: number | null;

  @Column('integer', { nullable: true })
  get!: number | null;

  @Column('uuid', { array: true, default: '{}' })
  shippingMethodIds!: string[];

  /** Not a foreign key: deleting a group must not open its discount to everyone. */
  @Column('uuid', { nullable: true })
  customerGroupId!: string | null;

  @Column('boolean', { default: true })
  combinesWithCodes!: boolean;

  @Column({ ...PERCENT_COLUMN, nullable: true })
  percentOff!: number | null;

  @Column('bigint', { nullable: true })
  amountOff!: number | null;

  @Column('boolean')
  freeShipping!: boolean;

  @Column('timestamptz', { nullable: true })
  startsAt!: Date | null;

  @Column('timestamptz', { nullable: true })
  endsAt!: Date | null;

  @Column('bigint', { nullable: true })
  minSubtotal!: number | null;

  /** Not foreign keys: a deleted product must not turn a code for it into one for everything. */
  @Column('uuid', { array: true })
  productIds!: string[];

  @Column('uuid', { array: true })
  categoryIds!: string[];

  @Column('integer', { nullable: true })
  usageLimit!: number | null;

  @Column('integer', { nullable: true })
  usageLimitPerCustomer!: number | null;

  /** Only PricingRepository changes it, together with the uses. */
  @Column({ type: 'integer', default: 0, update: false })
  uses!: number;

  @Column('boolean')
  active!: boolean;
}
