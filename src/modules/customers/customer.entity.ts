import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import { User } from '#modules/users/user.entity.js';

/** An open account, or the address of a guest who has ordered. An account's customer has the account's id. */
@Entity('customers')
@Index('customers_guest_email_key', ['email'], { unique: true, where: 'user_id IS NULL' })
@Index(['createdAt', 'id'])
@Index(['orders', 'id'])
@Index(['spent', 'id'])
// TypeORM cannot describe an index on an expression, so only the migration defines it.
@Index('customers_last_order_idx', { synchronize: false })
@Index('customers_search_idx', { synchronize: false })
export class Customer extends Editable {
  @Column('uuid', { nullable: true, unique: true })
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string | null;

  /** This and the next five are copied from accounts and orders, by FiguresService. */
  @Column('text')
  email!: string;

  @Column('text')
  name!: string;

  /** The address and the name, without case or accents. */
  @Column('text')
  searchText!: string;

  @Column('integer', { default: 0 })
  orders!: number;

  @Column('bigint', { default: 0 })
  spent!: number;

  @Column('timestamptz', { nullable: true })
  lastOrderAt!: Date | null;

  @Column('text', { nullable: true })
  note!: string | null;

  @Column('json', { default: '{}' })
  metadata!: Record<string, string>;

  @Column('boolean', { default: false })
  marketingConsent!: boolean;

  @Column('timestamptz', { nullable: true })
  marketingConsentAt!: Date | null;
}
