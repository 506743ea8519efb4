import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Session } from './session.entity.js';

@Entity('refresh_tokens')
export class RefreshToken {
  @PrimaryColumn('bytea')
  hash!: Buffer;

  @Index()
  @Column('uuid')
  @ForeignKey(() => Session, { onDelete: 'CASCADE' })
  sessionId!: string;

  @Column('timestamptz')
  expiresAt!: Date;

  /** A used token is kept until it expires, so that its replay can be told from a guess. */
  @Column('timestamptz', { nullable: true })
  usedAt!: Date | null;
}
