import { Readable } from 'node:stream';
import { Injectable, StreamableFile } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { download } from '#core/http/download.js';
import { PasswordChangeDto, ProofDto } from '#modules/auth/auth.dto.js';
import { AuthService } from '#modules/auth/auth.service.js';
import { EmailChangeDto } from '#modules/auth/links/links.dto.js';
import { VerificationService } from '#modules/auth/links/verification.service.js';
import { SecondFactorService } from '#modules/auth/second-factor/second-factor.service.js';
import { MarketingConsentChangeDto } from '#modules/customers/customers.dto.js';
import { CustomersService } from '#modules/customers/customers.service.js';
import { DataExportService } from '#modules/customers/export/data-export.service.js';
import { ProfileChangesDto } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import { type View, WebPage } from '#web/kit/page.js';
import { EMAIL, NEW_PASSWORD, PASSWORD_FIELD, proofFields } from '#web/kit/user-fields.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns, labelledBadge, link, muted, paragraph } from '#web/kit/widgets.js';
import { SignInRedirects } from './sign-in-redirects.js';

@Injectable()
export class ProfilePages {
  constructor(
    private readonly usersService: UsersService,
    private readonly authService: AuthService,
    private readonly verificationService: VerificationService,
    private readonly secondFactorService: SecondFactorService,
    private readonly customersService: CustomersService,
    private readonly dataExportService: DataExportService,
    private readonly signInRedirects: SignInRedirects,
    private readonly customFieldCards: CustomFieldCards,
  ) {}

  @WebPage('/account', 'user', { menu: ['Account', 'Profile', 10] })
  async profile(visit: Visit): Promise<View> {
    const { user: caller, text } = visit;
    const user = await this.usersService.get(caller.id);
    const proof = proofFields(user, await this.secondFactorService.get(user.id));
    const details = visit.form({
      submit: 'Save',
      dto: ProfileChangesDto,
      values: user,
      fields: [
        { name: 'name', autocomplete: 'name' },
        { name: 'username', blank: 'null', hint: 'Optional. You can sign in with it.' },
        { name: 'bio', label: 'About you', kind: 'textarea', blank: 'empty' },
      ],
      run: (changes, { expected }) =>
        this.usersService.updateProfile(caller, changes, expected).then(() => 'Your profile is saved.'),
    });
    const customFields = this.customFieldCards.render(visit, {
      owner: 'user',
      record: user,
      writer: 'customer',
      save: (changes, expected) => this.usersService.updateProfile(caller, changes, expected),
    });
    const resend =
      !(user.emailVerified && (user.emailClaimed || user.pendingEmail)) &&
      visit.form({
        submit: user.emailVerified ? 'Send a link to claim my guest orders' : 'Send the link again',
        quiet: true,
        run: () => this.verificationService.resend(caller).then(() => 'A new link is on its way.'),
      });
    const change = visit.form({
      collapsedLabel: 'Change address…',
      submit: 'Send a link there',
      dto: EmailChangeDto,
      fields: [{ ...EMAIL, label: 'New address' }, ...proof],
      run: (request) =>
        this.verificationService
          .requestChange(caller, request)
          .then(() => 'Your address changes when you use the link that we sent there.'),
    });
    const close = visit.form({
      submit: 'Close the account',
      confirm: 'This removes your personal data and cancels your unpaid orders. It cannot be undone.',
      dto: ProofDto,
      fields: proof,
      run: (given) =>
        this.authService
          .closeAccount(caller, given)
          .then(() => ({ to: '/', notice: 'Your account is closed.', signIn: null })),
    });
    const consent = visit.form({
      submit: 'Save my choice',
      quiet: true,
      dto: MarketingConsentChangeDto,
      values: await this.customersService.getConsent(user.id),
      fields: [{ name: 'marketingConsent', kind: 'checkbox', label: 'Send me news and offers' }],
      run: ({ marketingConsent }) =>
        this.customersService.setConsent(user.id, marketingConsent).then(() => 'Your choice is saved.'),
    });
    const data = paragraph(link('/account/export', text('Download all your data')));
    const address = html`<p>
        ${user.email}
        ${user.emailVerified ? labelledBadge('verified', text('Verified')) : labelledBadge('unverified', text('Unverified'))}
      </p>
      ${user.pendingEmail && paragraph(muted(text('{email} waits to be confirmed.', { email: user.pendingEmail })))}`;
    return {
      title: 'Profile',
      body: columns(
        [card(text('About you'), details), customFields],
        [
          card(text('E-mail address'), address, resend, change),
          card(text('Your data'), consent, data),
          card(text('Leaving'), close),
        ],
      ),
    };
  }

  @WebPage('/account/export', 'user')
  async data(visit: Visit): Promise<StreamableFile> {
    const text = JSON.stringify(await this.dataExportService.export(visit.user.id), null, 2);
    return download(Readable.from([Buffer.from(text)]), 'application/json', 'my-data.json');
  }

  @WebPage('/account/password', 'user', { menu: ['Security', 'Password', 10] })
  async password(visit: Visit): Promise<View> {
    const { hasPassword } = await this.usersService.get(visit.user.id);
    const form =
      hasPassword &&
      visit.form({
        submit: 'Change the password',
        dto: PasswordChangeDto,
        fields: [
          { ...PASSWORD_FIELD, name: 'currentPassword' },
          { ...NEW_PASSWORD, name: 'newPassword' },
        ],
        run: async (change) =>
          this.signInRedirects.after(
            await this.authService.changePassword(visit.user, change),
            { next: visit.url, remember: visit.remembered },
            'Your password is changed, and your other sign-ins have ended.',
          ),
      });
    const none = html`<p>
      ${visit.text('You sign in through a provider.')}
      ${link('/account/forgot-password', visit.text('Ask for a link to set a password too.'))}
    </p>`;
    return { title: 'Password', body: columns([card(undefined, form || none)], []) };
  }
}
