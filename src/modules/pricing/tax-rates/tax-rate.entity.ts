import { Column, Entity, Index } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import { PERCENT_COLUMN } from '../percent.js';

@Entity('tax_rates')
@Index(['country'])
export class TaxRate extends Editable {
  @Column('text')
  name!: string;

  @Column('text')
  country!: string;

  @Column('text', { nullable: true })
  region!: string | null;

  @Column('text', { array: true, default: '{}' })
  postalCodes!: string[];

  @Column('text')
  taxClass!: 'standard' | 'reduced';

  @Column({ ...PERCENT_COLUMN })
  percent!: number;

  @Column('boolean')
  appliesToShipping!: boolean;
}
