import { Column, Entity } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';

@Entity('customer_groups')
export class CustomerGroup extends Editable {
  @Column('text', { unique: true })
  name!: string;
}
