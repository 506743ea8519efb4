import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('rate_limit_windows')
export class RateLimitWindow {
  /** A keyed hash, so that the table holds no address. */
  @PrimaryColumn('text', { collation: 'C' })
  key!: string;

  @Column('integer')
  tries!: number;

  @Column('timestamptz')
  endsAt!: Date;
}
