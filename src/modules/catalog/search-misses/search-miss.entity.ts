import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** A text that shoppers searched for in vain. It does not say who they were. */
@Entity('search_misses')
export class SearchMiss {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('text', { unique: true })
  query!: string;

  @Column('integer', { default: 1 })
  count!: number;

  @Column('timestamptz', { default: () => 'clock_timestamp()' })
  createdAt!: Date;

  @Column('timestamptz', { default: () => 'clock_timestamp()' })
  lastSearchedAt!: Date;
}
