import { Column, Entity } from 'typeorm';
import { fold } from '#core/common/fold.js';
import { Editable } from '#core/database/editable.entity.js';
import { PERCENT_COLUMN } from '../percent.js';

export type DiscountTerms = Pick<
  Discount,
  'code' | 'percentOff' | 'amountOff' | 'freeShipping' | 'minSubtotal' | 'productIds' | 'categoryIds'
>;

/** The lookup key of a code: without case or accents. */
export function codeKeyOf(code: string): string {
  return fold(code);
}

@Entity('discounts')
export class Discount extends Editable {
  @Column('text')
  code!: string;

  @Column({ type: 'text', unique: true, collation: 'C' })
  codeKey!: string;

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
