import { Column, Entity, ForeignKey, Index, PrimaryGeneratedColumn } from 'typeorm';
import { Order } from '../order.entity.js';

/** Something that happened to an order. Its changes of status are not here: they are in its `history`. */
@Entity('order_timeline_entries')
export class TimelineEntry {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Index()
  @Column('uuid')
  @ForeignKey(() => Order, { onDelete: 'CASCADE' })
  orderId!: string;

  /** How many steps the order's history had at the time. With `number` it sorts the two together, whatever the clocks say. */
  @Column('integer')
  stepsBefore!: number;

  /** Counts the order's entries from 1. */
  @Column('integer')
  number!: number;

  @Column('timestamptz', { default: () => 'clock_timestamp()' })
  at!: Date;

  @Column('text')
  type!: string;

  @Column('uuid')
  subjectId!: string;

  @Column('text')
  text!: string;

  @Column('text', { nullable: true })
  note!: string | null;

  @Column('uuid', { nullable: true })
  userId!: string | null;
}
