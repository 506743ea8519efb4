import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { ProofDto } from '#modules/auth/auth.dto.js';
import { qrCodeOf } from '#modules/auth/second-factor/qr-code.js';
import {
  FirstCodeDto,
  type RecoveryCodesDto,
  type SecondFactorDto,
  type SecondFactorSetupDto,
} from '#modules/auth/second-factor/second-factor.dto.js';
import { SecondFactorService } from '#modules/auth/second-factor/second-factor.service.js';
import { UsersService } from '#modules/users/users.service.js';
import type { Field } from '#web/kit/field.js';

import { type PageRedirect, type View, WebPage } from '#web/kit/page.js';
import { CODE, proofFields } from '#web/kit/user-fields.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns, labelledBadge, link } from '#web/kit/widgets.js';

const PATH = '/account/second-factor';

@Injectable()
export class SecondFactorPages {
  constructor(
    private readonly secondFactorService: SecondFactorService,
    private readonly usersService: UsersService,
  ) {}

  @WebPage(PATH, 'user', { menu: ['Security', 'Second factor', 20] })
  async show(visit: Visit): Promise<View> {
    const factor = await this.secondFactorService.get(visit.user.id);
    const proof = proofFields(await this.usersService.get(visit.user.id), factor);
    const { setup } = visit.flowState as { setup?: Omit<SecondFactorSetupDto, 'qrCode'> };
    const body = factor.enabled
      ? this.manage(visit, factor, proof)
      : setup
        ? await this.scan(visit, setup)
        : this.offer(visit, proof);
    return {
      title: 'Second factor',
      actions: factor.enabled ? labelledBadge('on', visit.text('On')) : labelledBadge('off', visit.text('Off')),
      body: columns([card(undefined, body)], []),
    };
  }

  private offer(visit: Visit, fields: (Field | false)[]): Html {
    const form =
      visit.user.emailVerified &&
      visit.form({
        submit: 'Set it up',
        dto: ProofDto,
        fields,
        run: async (proof) => {
          const { secret, uri } = await this.secondFactorService.setUp(visit.user, proof);
          return { to: PATH, flowState: { setup: { secret, uri } } };
        },
      });
    return html`<p>${visit.text('With a second factor, signing in also takes a code from an authenticator app.')}</p>
      ${visit.user.needsSecondFactor && html`<p class="notice bad">This store asks its staff for one. The back office opens once it is on.</p>`}
      ${form || html`<p>${link('/account', visit.text('First confirm your address on your profile.'))}</p>`}`;
  }

  private async scan(visit: Visit, { secret, uri }: Omit<SecondFactorSetupDto, 'qrCode'>): Promise<Html> {
    const form = visit.form({
      submit: 'Turn it on',
      dto: FirstCodeDto,
      fields: [{ ...CODE, hint: 'The six digits that the app shows now.' }],
      run: async ({ code }) => shownOnce(await this.secondFactorService.enable(visit.user, code)),
    });
    return html`<p>
        ${visit.text('Scan this with your authenticator app, or type in the key:')} <code>${secret}</code>
      </p>
      <img
        class="qr"
        src="${await qrCodeOf(uri)}"
        alt="${visit.text('The key as a QR code')}"
        width="200"
        height="200"
      />${form}`;
  }

  private manage(visit: Visit, { recoveryCodesLeft }: SecondFactorDto, fields: (Field | false)[]): Html {
    const renew = visit.form({
      submit: 'Replace the recovery codes',
      confirm: 'Your present codes will stop working.',
      dto: ProofDto,
      fields,
      run: async (proof) => shownOnce(await this.secondFactorService.renewRecoveryCodes(visit.user, proof)),
    });
    const disable = visit.form({
      submit: 'Turn it off',
      confirm: 'Your password alone will then open your account.',
      dto: ProofDto,
      fields,
      run: (proof) => this.secondFactorService.disable(visit.user, proof).then(() => 'Your second factor is off.'),
    });
    return html`<p>
        ${visit.text('Signing in takes a code from your app. Recovery codes left: {count}.', { count: recoveryCodesLeft })}
      </p>
      ${renew}${disable}`;
  }
}

function shownOnce({ recoveryCodes }: RecoveryCodesDto): PageRedirect {
  return {
    to: PATH,
    notice: 'Keep these recovery codes somewhere safe. Each works once, and they are shown only now.',
    secrets: recoveryCodes,
  };
}
