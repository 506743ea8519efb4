import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { User } from '#modules/users/user.entity.js';

@Entity('second_factors')
export class SecondFactor {
  @PrimaryColumn('uuid')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @Column('bytea')
  encryptedSecret!: Buffer;

  /** False until a first code has shown that the app holds the secret. */
  @Column('boolean')
  enabled!: boolean;

  /** The 30-second step of the last accepted code. Only a later one is accepted, which prevents replays. */
  @Column('bigint')
  lastStep!: number;

  @Column('text', { array: true })
  recoveryHashes!: string[];
}
