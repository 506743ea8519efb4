import { Column, Entity } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';

@Entity('shipping_methods')
export class ShippingMethod extends Editable {
  @Column('text')
  name!: string;

  @Column('bigint')
  price!: number;

  @Column('text', { array: true })
  countries!: string[];

  @Column('text', { array: true, default: '{}' })
  regions!: string[];

  @Column('integer', { nullable: true })
  minWeightGrams!: number | null;

  @Column('integer', { nullable: true })
  maxWeightGrams!: number | null;

  @Column('bigint', { nullable: true })
  freeAbove!: number | null;

  @Column('boolean')
  active!: boolean;
}
