import { Injectable } from '@nestjs/common';
import { validate } from '#core/validation/validate.js';
import { NewWithdrawalDto, type WithdrawalReceiptDto } from '#modules/withdrawals/withdrawals.dto.js';
import { WithdrawalsService } from '#modules/withdrawals/withdrawals.service.js';
import type { FormInput } from '#web/kit/field.js';
import { ShopPage, type ThemePage } from '#web/kit/page.js';
import { alertOf, textOf, type ThemeField, themeField } from '#web/kit/theme/theme-field.js';
import { Visit } from '#web/kit/visit.js';

const PATH = '/withdrawal';

const FIELDS: ThemeField[] = [
  { name: 'name', label: 'Full name', autocomplete: 'name' },
  { name: 'orderNumber', label: 'Order number' },
  { name: 'email', label: 'E-mail address of the order', type: 'email', autocomplete: 'email' },
];

interface Progress {
  /** Entered, and not yet confirmed. */
  statement?: NewWithdrawalDto;
  receipt?: WithdrawalReceiptDto;
}

/** The withdrawal function of Article 11a of Directive 2011/83/EU: a statement, a confirming step, and a receipt. */
@Injectable()
export class WithdrawalPage {
  constructor(private readonly withdrawalsService: WithdrawalsService) {}

  @ShopPage(PATH)
  show(visit: Visit): ThemePage {
    visit.action('review', (typed) =>
      Promise.resolve({ to: `${PATH}?step=confirm`, flowState: { statement: statementIn(typed) } }),
    );
    visit.action('confirm', async (typed) => {
      const receipt = await this.withdrawalsService.receive(statementIn(typed));
      return { to: `${PATH}?step=received`, flowState: { receipt } };
    });
    const { statement, receipt } = visit.flowState as Progress;
    const page = { template: 'pages/withdrawal', title: visit.text('Withdraw from the contract') };
    const [step, failure] = [visit.param('step'), visit.takeFailure('review')];
    if (step === 'received' && receipt && !failure) return { ...page, data: { receipt } };
    if (step === 'confirm' && statement && !failure)
      return { ...page, data: { statement, hiddenFields: visit.hiddenFields('confirm', { once: true }) } };

    const known: Record<string, string | undefined> = { email: visit.caller?.email, ...statement };
    const fields = FIELDS.map((field) => themeField(visit, { ...field, value: known[field.name] }, failure));
    return {
      ...page,
      data: { fields, alert: alertOf(visit, failure, fields), hiddenFields: visit.hiddenFields('review') },
    };
  }
}

function statementIn(typed: FormInput): NewWithdrawalDto {
  return validate(NewWithdrawalDto, Object.fromEntries(FIELDS.map(({ name }) => [name, textOf(typed, name)])));
}
