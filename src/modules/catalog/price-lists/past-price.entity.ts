import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Variant } from '../variants/variant.entity.js';

/** A public price that a variant had. The trigger `keep_past_price` writes it, so that no way of changing a price is missed. */
@Entity('past_prices')
@Index(['variantId', 'createdAt', 'id'])
export class PastPrice {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('uuid')
  @ForeignKey(() => Variant, { onDelete: 'CASCADE' })
  variantId!: string;

  @Column('bigint')
  price!: number;

  /** When the price ended. */
  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;
}
