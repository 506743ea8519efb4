import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import { AddressDto } from '#modules/orders/address.dto.js';
import { User } from '#modules/users/user.entity.js';

/** An entry of a user's address book. An order holds a copy, so changing it changes no order. */
@Entity('customer_addresses')
export class SavedAddress extends Editable {
  @Index()
  @Column('uuid')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @Column('json')
  address!: AddressDto;

  @Column('boolean')
  defaultShipping!: boolean;

  @Column('boolean')
  defaultBilling!: boolean;
}
