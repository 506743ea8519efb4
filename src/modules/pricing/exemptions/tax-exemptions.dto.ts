import { ApiSchema } from '@nestjs/swagger';
import { nameEnum } from '#core/validation/enums.js';
import { EnumField, TextField } from '#core/validation/fields.js';
import { EXEMPTION_KINDS, type ExemptionKind } from './tax-exemption.entity.js';

nameEnum(
  EXEMPTION_KINDS,
  'TaxExemptionKind',
  "An `exempt` buyer owes no tax. With `reverse_charge` they pay it themselves, except within the store's own country.",
);

@ApiSchema({ description: 'Why a customer is charged no tax.' })
export class TaxExemptionDto {
  @EnumField(EXEMPTION_KINDS, { example: 'reverse_charge' })
  kind!: ExemptionKind;

  @TextField({
    max: 50,
    optional: true,
    nullable: true,
    example: 'FR12345678901',
    description: "The customer's. `reverse_charge` needs it. The store does not check it with any tax office.",
  })
  vatId?: string | null;

  @TextField({
    max: 500,
    example: 'Reverse charge, Article 196 of Directive 2006/112/EC',
    description: 'The customer sees it.',
  })
  reason!: string;
}
