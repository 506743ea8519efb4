import { Injectable } from '@nestjs/common';
import { EXEMPTION_KINDS } from '#modules/pricing/exemptions/tax-exemption.entity.js';
import { TaxExemptionDto } from '#modules/pricing/exemptions/tax-exemptions.dto.js';
import { TaxExemptionsService } from '#modules/pricing/exemptions/tax-exemptions.service.js';
import { UsersService } from '#modules/users/users.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns, paragraph } from '#web/kit/widgets.js';

@Injectable()
export class TaxExemptionPage {
  constructor(
    private readonly taxExemptionsService: TaxExemptionsService,
    private readonly usersService: UsersService,
  ) {}

  @WebPage('/admin/users/:id/tax-exemption', 'pricing:write')
  async show(visit: Visit): Promise<View> {
    const { id } = await this.usersService.get(visit.id());
    const saved = await this.taxExemptionsService.find(id);
    const save = visit.form({
      submit: 'Save',
      dto: TaxExemptionDto,
      values: saved ?? {},
      fields: [
        { name: 'kind', kind: 'select', choices: EXEMPTION_KINDS, halfWidth: true },
        { name: 'vatId', label: "The customer's VAT id", blank: 'null', halfWidth: true },
        { name: 'reason', hint: 'The customer sees it on orders and invoices.' },
      ],
      run: (exemption) => this.taxExemptionsService.set(id, exemption).then(() => 'The exemption is saved.'),
    });
    const remove =
      saved &&
      visit.form({
        submit: 'Charge tax again',
        quiet: true,
        run: () => this.taxExemptionsService.delete(id).then(() => 'The exemption is removed.'),
      });
    return {
      title: 'Tax exemption',
      back: ['The customer', `/admin/users/${id}`],
      body: columns([card(undefined, !saved && paragraph('This customer pays tax.'), save, remove)], []),
    };
  }
}
