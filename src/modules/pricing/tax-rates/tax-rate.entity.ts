import { Column, Entity, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import { PERCENT_COLUMN } from '../percent.js';

@Entity('tax_rates')
// TypeORM cannot describe an index on an expression, so only the migration defines it.
@Index('tax_rates_place_key', { synchronize: false })
export class TaxRate extends Editable {
  @Column('text')
  name!: string;

  @Column('text')
  country!: string;

  @Column('text', { nullable: true })
  region!: string | null;

  @Column('text')
  taxClass!: 'standard' | 'reduced';

  @Column({ ...PERCENT_COLUMN })
  percent!: number;

  @Column('boolean')
  appliesToShipping!: boolean;
}
