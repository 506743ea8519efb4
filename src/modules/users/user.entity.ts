import { Column, Entity, Index } from 'typeorm';
import type { Role } from '#core/access/caller.js';
import { Editable } from '#core/database/editable.entity.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';

@Entity('users')
@Index(['createdAt', 'id'])
// Partial, so that no foreign key can refer to them. A change would otherwise wait for all of the user's running orders.
@Index('users_email_key', ['email'], { unique: true, where: 'email IS NOT NULL' })
@Index('users_username_key', ['username'], { unique: true, where: 'username IS NOT NULL' })
export class User extends Editable {
  /** Trimmed and in lower case, so that the unique index sees one address as one. */
  @Column('text')
  email!: string;

  @Column('boolean', { default: false })
  emailVerified!: boolean;

  /** The address that the user asked to change to, until it is confirmed. */
  @Column('text', { nullable: true })
  pendingEmail!: string | null;

  @Column('text')
  name!: string;

  @Column('text', { nullable: true })
  username!: string | null;

  @Column('text', { default: '' })
  bio!: string;

  @Column('jsonb', { default: {} })
  customFields!: CustomValues;

  /** Null for someone who has only signed in through a provider. */
  @Column('text', { nullable: true })
  passwordHash!: string | null;

  @Column('text', { array: true })
  roles!: Role[];

  @Column('boolean', { default: true })
  active!: boolean;

  @Column('timestamptz', { nullable: true })
  closedAt!: Date | null;

  /**
   * Each session stores this number and is valid while it matches. Incrementing it ends all, even one being created.
   */
  @Column('integer', { default: 0 })
  signInEpoch!: number;
}
