import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { User } from '#modules/users/user.entity.js';

export type LinkPurpose = 'verify-email' | 'reset-password';

/** A link sent by mail. Using it proves access to the mailbox `email`. */
@Entity('account_links')
export class Link {
  @PrimaryColumn('bytea')
  hash!: Buffer;

  @Column('text')
  purpose!: LinkPurpose;

  @Index()
  @Column('uuid')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @Column('text')
  email!: string;

  /** The user's `signInEpoch`. A verified account's reset link works only while it is the same. */
  @Column('integer')
  epoch!: number;

  @Column('timestamptz')
  expiresAt!: Date;
}
