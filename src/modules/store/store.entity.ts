import { Column, Entity } from 'typeorm';
import type { StoreSettings } from '#core/config/store-settings.js';
import { Editable } from '#core/database/editable.entity.js';

/** The table's one row. `settings` has only what the shopkeeper has set, so that defaults can follow the environment. */
@Entity('store')
export class Store extends Editable {
  @Column('json')
  settings!: Partial<StoreSettings>;

  /** A PNG. Here and not among the uploads, so that mails and documents can use it while the file store is away. */
  @Column('bytea', { nullable: true, select: false })
  logo!: Buffer | null;
}
