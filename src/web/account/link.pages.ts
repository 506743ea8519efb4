import { Injectable } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { InvitationAcceptanceDto } from '#modules/auth/invitations/invitations.dto.js';
import { InvitationsService } from '#modules/auth/invitations/invitations.service.js';
import { EmailVerificationDto, ForgotPasswordDto, PasswordResetDto } from '#modules/auth/links/links.dto.js';
import { PasswordResetService } from '#modules/auth/links/password-reset.service.js';
import { VerificationService } from '#modules/auth/links/verification.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { EMAIL, NEW_PASSWORD, PASSWORD_FIELD } from '#web/kit/user-fields.js';
import { Visit } from '#web/kit/visit.js';
import { link } from '#web/kit/widgets.js';
import { SignInRedirects } from './sign-in-redirects.js';

/** The pages that links in mails open. A GET changes nothing, since mail scanners follow links too. */
@Injectable()
export class LinkPages {
  constructor(
    private readonly passwordResetService: PasswordResetService,
    private readonly verificationService: VerificationService,
    private readonly invitationsService: InvitationsService,
    private readonly signInRedirects: SignInRedirects,
  ) {}

  @WebPage('/account/verify-email', 'public')
  verify(visit: Visit): View {
    const form = visit.form({
      submit: 'Confirm my address',
      dto: EmailVerificationDto,
      fields: [
        !visit.caller && {
          ...PASSWORD_FIELD,
          blank: 'omit',
          hint: 'Optional. With it, the orders that you placed as a guest join your account.',
        },
      ],
      prepare: (values) => ({ ...values, token: visit.param('token') }),
      run: async (verification) => {
        await this.verificationService.verify(visit.caller, verification);
        return { to: visit.caller ? '/account' : '/account/sign-in', notice: 'Your address is confirmed.' };
      },
    });
    return {
      title: 'Confirm your address',
      plain: true,
      body: html`${form}
        <p>${link('/account', visit.text('If the link has expired, ask for another on your profile.'))}</p>`,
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
      body: html`${form}${link('/account/sign-in', visit.text('Back to signing in'))}`,
    };
  }

  @WebPage('/account/reset-password', 'public')
  reset(visit: Visit): View {
    const form = visit.form({
      submit: 'Set the password',
      dto: PasswordResetDto,
      values: { revokeAccess: true },
      fields: [
        { ...NEW_PASSWORD, label: 'New password' },
        {
          name: 'revokeAccess',
          kind: 'checkbox',
          label: 'Also end all API keys and linked providers',
          hint: 'Leave this ticked if someone else may have been in your account.',
        },
      ],
      prepare: (values) => ({ ...values, token: visit.param('token') }),
      run: async (reset) => {
        await this.passwordResetService.reset(reset);
        return { to: '/account/sign-in', notice: 'Your password is set. Sign in with it.', signIn: null };
      },
    });
    return {
      title: 'Choose a new password',
      plain: true,
      body: html`${form}${link('/account/forgot-password', visit.text('Ask for another link'))}`,
    };
  }

  @WebPage('/account/invitation', 'public')
  invitation(visit: Visit): View {
    const form = visit.form({
      submit: 'Accept the invitation',
      dto: InvitationAcceptanceDto,
      fields: [{ name: 'name', label: 'Your name', autocomplete: 'name' }, NEW_PASSWORD],
      prepare: (values) => ({ ...values, token: visit.param('token') }),
      run: async (acceptance) =>
        this.signInRedirects.after(await this.invitationsService.accept(acceptance), {}, 'Your account is ready.'),
    });
    return { title: 'Join the staff', plain: true, body: form };
  }
}
