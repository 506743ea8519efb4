import { Column, CreateDateColumn, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Variant } from '../variants/variant.entity.js';

export const MOVEMENT_KINDS = ['opening', 'adjustment', 'sale', 'return'] as const;
export type MovementKind = (typeof MOVEMENT_KINDS)[number];

/** One line of the ledger. A variant's lines sum to its stock. */
@Entity('stock_movements')
@Index(['variantId', 'createdAt', 'id'])
export class StockMovement {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('uuid')
  @ForeignKey(() => Variant, { onDelete: 'CASCADE' })
  variantId!: string;

  @Column('bigint')
  delta!: number;

  /** The stock after it. */
  @Column('bigint')
  stock!: number;

  @Column('text')
  kind!: MovementKind;

  @Column('text')
  reason!: string;

  @Index('stock_movements_order_id_idx', { where: 'order_id IS NOT NULL' })
  @Column('uuid', { nullable: true })
  orderId!: string | null;

  @Column('uuid', { nullable: true })
  userId!: string | null;

  // Read from the clock while the variant is locked, so that the times are in the order of the changes.
  @CreateDateColumn({ type: 'timestamptz', default: () => 'clock_timestamp()' })
  createdAt!: Date;
}
