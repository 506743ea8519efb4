import { Injectable } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { ForgotPasswordDto, LinkTokenDto, PasswordResetDto } from '#modules/auth/links/links.dto.js';
import { PasswordResetService } from '#modules/auth/links/password-reset.service.js';
import { VerificationService } from '#modules/auth/links/verification.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { EMAIL, NEW_PASSWORD } from '#web/kit/user-fields.js';
import { Visit } from '#web/kit/visit.js';
import { link } from '#web/kit/widgets.js';

/** The pages that links in mails open. A GET changes nothing, since mail scanners follow links too. */
@Injectable()
export class LinkPages {
  constructor(
    private readonly passwordResetService: PasswordResetService,
    private readonly verificationService: VerificationService,
  ) {}

  @WebPage('/account/verify-email', 'public')
  verify(visit: Visit): View {
    const form = visit.form({
      submit: 'Confirm my address',
      dto: LinkTokenDto,
      prepare: () => ({ token: visit.param('token') }),
      run: async ({ token }) => {
        await this.verificationService.verify(token);
        return { to: visit.caller ? '/account' : '/account/sign-in', notice: 'Your address is confirmed.' };
      },
    });
    return {
      title: 'Confirm your address',
      plain: true,
      body: html`${form}
        <p>If the link has expired, ask for another on ${link('/account', 'your profile')}.</p>`,
    };
  }

  @WebPage('/account/forgot-password', 'public')
  forgot(visit: Visit): View {
    const form = visit.form({
      submit: 'Send the link',
      dto: ForgotPasswordDto,
      fields: [EMAIL],
      run: async ({ email }) => {
        await this.passwordResetService.request(email);
        return 'If this address has an account, a link is on its way.';
      },
    });
    return {
      title: 'Reset your password',
      plain: true,
      body: html`${form}${link('/account/sign-in', 'Back to signing in')}`,
    };
  }

  @WebPage('/account/reset-password', 'public')
  reset(visit: Visit): View {
    const form = visit.form({
      submit: 'Set the password',
      dto: PasswordResetDto,
      fields: [{ ...NEW_PASSWORD, label: 'New password' }],
      prepare: (values) => ({ ...values, token: visit.param('token') }),
      run: async (reset) => {
        await this.passwordResetService.reset(reset);
        return { to: '/account/sign-in', notice: 'Your password is set. Sign in with it.', signIn: null };
      },
    });
    return {
      title: 'Choose a new password',
      plain: true,
      body: html`${form}${link('/account/forgot-password', 'Ask for another link')}`,
    };
  }
}
