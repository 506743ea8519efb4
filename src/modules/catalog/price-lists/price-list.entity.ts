import { Column, Entity } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';

@Entity('price_lists')
export class PriceList extends Editable {
  @Column('text')
  name!: string;

  /** `null` for everyone. Not a foreign key: deleting a group must not make its prices public. */
  @Column('uuid', { nullable: true })
  customerGroupId!: string | null;

  @Column('timestamptz', { nullable: true })
  startsAt!: Date | null;

  @Column('timestamptz', { nullable: true })
  endsAt!: Date | null;
}
