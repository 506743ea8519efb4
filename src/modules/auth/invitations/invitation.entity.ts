import { Column, CreateDateColumn, Entity, ForeignKey, PrimaryGeneratedColumn } from 'typeorm';
import type { Role } from '#core/access/caller.js';
import { User } from '#modules/users/user.entity.js';

/** An offer, sent by mail, to open an account with these roles. Accepting it deletes it. */
@Entity('invitations')
export class Invitation {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @Column('text', { unique: true })
  email!: string;

  @Column('text', { array: true })
  roles!: Role[];

  @Column('uuid', { array: true })
  roleIds!: string[];

  @Column('uuid')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  invitedBy!: string;

  @CreateDateColumn({ type: 'timestamptz' })
  createdAt!: Date;

  @Column('timestamptz')
  expiresAt!: Date;
}
