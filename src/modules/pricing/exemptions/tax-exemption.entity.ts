import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { User } from '#modules/users/user.entity.js';

export const EXEMPTION_KINDS = ['exempt', 'reverse_charge'] as const;
export type ExemptionKind = (typeof EXEMPTION_KINDS)[number];

@Entity('tax_exemptions')
export class TaxExemption {
  @PrimaryColumn('uuid')
  @ForeignKey(() => User, { onDelete: 'CASCADE' })
  userId!: string;

  @Column('text')
  kind!: ExemptionKind;

  @Column('text', { nullable: true })
  vatId!: string | null;

  @Column('text')
  reason!: string;
}
