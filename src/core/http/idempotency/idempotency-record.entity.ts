import { Column, CreateDateColumn, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('idempotency_records')
export class IdempotencyRecord {
  /** The operation and the caller that the key belongs to. */
  @PrimaryColumn('text', { collation: 'C' })
  scope!: string;

  @PrimaryColumn('text', { collation: 'C' })
  key!: string;

  @Column('bytea')
  fingerprint!: Buffer;

  /** Null while the work under this key is running. */
  @Column('json', { nullable: true })
  answer!: object | null;

  @Index()
  @CreateDateColumn({ type: 'timestamptz' })
  createdAt!: Date;
}
