import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { User } from '#modules/users/user.entity.js';

/** An address that a file had. A later file does not bring it back once its account is closed or has another. */
@Entity('imported_customers')
export class ImportedCustomer {
  /** A keyed hash, so that the address itself can be erased. */
  @PrimaryColumn({ type: 'text', collation: 'C' })
  emailHash!: string;

  @Column('uuid')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;
}
