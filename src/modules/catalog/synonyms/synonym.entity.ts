import { Column, Entity, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';

@Entity('synonyms')
// TypeORM cannot describe this index, so only the migration defines it.
@Index('synonyms_keys_idx', { synchronize: false })
export class Synonym extends Editable {
  @Column('text', { array: true })
  words!: string[];

  /** The words as a search looks them up. */
  @Column({ type: 'text', array: true, collation: 'C', select: false })
  keys!: string[];
}
