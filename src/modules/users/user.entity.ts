import { Column, Entity, Index } from 'typeorm';
import type { Role } from '../../core/access/caller.js';
import { Editable } from '../../core/database/editable.entity.js';

@Entity('users')
@Index(['createdAt', 'id'])
export class User extends Editable {
  /** Trimmed and in lower case, so that the unique index sees one address as one. */
  @Column('text', { unique: true })
  email!: string;

  @Column('text')
  name!: string;

  @Column('text')
  passwordHash!: string;

  @Column('text', { array: true })
  roles!: Role[];

  @Column('boolean', { default: true })
  active!: boolean;

  /** A sign-in lasts while this is what it was at its start. Raising it ends all, even one being made just now. */
  @Column('integer', { default: 0 })
  signInEpoch!: number;
}
