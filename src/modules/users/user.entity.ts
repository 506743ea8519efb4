import { Column, Entity, ForeignKey, Index } from 'typeorm';
import type { Role } from '#core/access/caller.js';
import { Editable } from '#core/database/editable.entity.js';
import type { CustomValues } from '#core/validation/custom-fields/custom-field.js';
import { CustomerGroup } from './customer-groups/customer-group.entity.js';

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

  /** One person has proved both the mailbox and the account. A verification link alone proves only the mailbox. */
  @Column('boolean', { default: false })
  emailClaimed!: boolean;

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

  /** Ids of StaffRoles. Deleting a role takes it out of here. */
  @Column('uuid', { array: true, default: '{}' })
  roleIds!: string[];

  @Index('users_customer_group_id_idx', { where: 'customer_group_id IS NOT NULL' })
  @Column('uuid', { nullable: true })
  @ForeignKey(() => CustomerGroup, { onDelete: 'SET NULL' })
  customerGroupId!: string | null;

  @Column('timestamptz', { nullable: true })
  lastSignInAt!: Date | null;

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
