import { Injectable } from '@nestjs/common';
import { html } from '#core/common/html.js';
import { LoginDto } from '#modules/auth/auth.dto.js';
import { AuthService, type PendingLogin } from '#modules/auth/auth.service.js';
import { IdentitiesService } from '#modules/auth/providers/identities.service.js';
import type { TicketDto } from '#modules/auth/providers/providers.dto.js';
import { FirstCodeDto } from '#modules/auth/second-factor/second-factor.dto.js';
import { SessionsService } from '#modules/auth/sessions/sessions.service.js';
import { RegistrationDto } from '#modules/users/users.dto.js';
import { type PageRedirect, ownPage, type View, WebPage } from '#web/kit/page.js';
import { CODE, EMAIL, NEW_PASSWORD, PASSWORD_FIELD } from '#web/kit/user-fields.js';
import { Visit } from '#web/kit/visit.js';
import { link } from '#web/kit/widgets.js';
import { ProviderButtons } from './provider-buttons.js';
import { SignInRedirects, type SignInOptions } from './sign-in-redirects.js';

/** A sign-in that has passed the password or the provider, and waits for the second factor. */
export interface PendingSignIn extends SignInOptions {
  known?: PendingLogin;
  ticket?: TicketDto;
}

@Injectable()
export class SignInPages {
  constructor(
    private readonly authService: AuthService,
    private readonly sessionsService: SessionsService,
    private readonly identitiesService: IdentitiesService,
    private readonly providerButtons: ProviderButtons,
    private readonly signInRedirects: SignInRedirects,
  ) {}

  @WebPage('/account/sign-in', 'public')
  signIn(visit: Visit): View | PageRedirect {
    const next = ownPage(visit.param('next'));
    if (visit.caller) return { to: this.signInRedirects.pageFor(visit.caller, next) };
    const form = visit.form({
      submit: 'Sign in',
      dto: LoginDto,
      fields: [
        { name: 'email', label: 'E-mail address or username', autocomplete: 'username' },
        PASSWORD_FIELD,
        { name: 'remember', label: 'Remember me', kind: 'checkbox' },
      ],
      prepare: ({ email, password }) => ({ email, password }),
      run: async (login, { values }) => {
        const signInOptions = { next, remember: values.remember === true };
        const step = await this.authService.beginLogin(login);
        return 'accessToken' in step
          ? this.signInRedirects.after(step, signInOptions)
          : { to: '/account/code', flowState: { ...signInOptions, known: step } };
      },
    });
    const register = `/account/register${next ? `?next=${encodeURIComponent(next)}` : ''}`;
    const links = html`<p class="links">
      ${link('/account/forgot-password', visit.text('Forgot your password?'))}${link(register, visit.text('Open an account'))}${link('/account/find-order', visit.text('Ordered as a guest? Find your order'))}
    </p>`;
    return {
      title: 'Sign in',
      plain: true,
      body: html`${form}${this.providerButtons.render(visit, 'Continue with {provider}', { next })}${links}`,
    };
  }

  @WebPage('/account/code', 'public')
  code(visit: Visit): View | PageRedirect {
    const { known, ticket, ...signInOptions } = visit.flowState as PendingSignIn;
    const finish = known
      ? (code: string) => this.authService.finishLogin(known, code)
      : ticket && ((code: string) => this.identitiesService.login({ ...ticket, code }));
    if (!finish) return { to: '/account/sign-in' };
    const form = visit.form({
      submit: 'Sign in',
      dto: FirstCodeDto,
      fields: [CODE],
      run: async ({ code }) => this.signInRedirects.after(await finish(code), signInOptions),
    });
    return {
      title: 'Enter your code',
      plain: true,
      body: html`${form}${link('/account/sign-in', visit.text('Start again'))}`,
    };
  }

  @WebPage('/account/register', 'public')
  register(visit: Visit): View | PageRedirect {
    const next = visit.param('next');
    if (visit.caller) return { to: this.signInRedirects.pageFor(visit.caller, next) };
    const form = visit.form({
      submit: 'Open the account',
      dto: RegistrationDto,
      fields: [{ name: 'name', autocomplete: 'name' }, EMAIL, NEW_PASSWORD],
      run: async (registration) =>
        this.signInRedirects.after(
          await this.authService.register(registration),
          { next },
          'Welcome. We have sent you a link that confirms your address.',
        ),
    });
    return {
      title: 'Open an account',
      plain: true,
      body: html`${form}
        <p>${visit.text('Have one?')} ${link('/account/sign-in', visit.text('Sign in'))}</p>`,
    };
  }

  @WebPage('/account/sign-out', 'public')
  signOut(visit: Visit): View {
    const form = visit.form({
      submit: 'Sign out',
      run: async () => {
        if (visit.caller) await this.sessionsService.logout(visit.caller);
        return { to: '/account/sign-in', notice: 'You are signed out.', signIn: null };
      },
    });
    return { title: 'Sign out', plain: true, body: form };
  }
}
