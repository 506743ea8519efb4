import { Injectable } from '@nestjs/common';
import { DomainError } from '#core/common/domain-error.js';
import { SecondFactorRequired } from '#modules/auth/auth.errors.js';
import { IdentitiesService } from '#modules/auth/providers/identities.service.js';
import { TicketDto } from '#modules/auth/providers/providers.dto.js';
import { type PageRedirect, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { SignInRedirects, type SignInOptions } from './sign-in-redirects.js';
import type { PendingSignIn } from './sign-in.pages.js';

@Injectable()
export class ProviderPages {
  constructor(
    private readonly identitiesService: IdentitiesService,
    private readonly signInRedirects: SignInRedirects,
  ) {}

  /**
   * The provider's return page. A ticket is valid only with the verifier in this browser's cookie, so it cannot be
   * passed on.
   */
  @WebPage('/account/provider', 'public')
  async land(visit: Visit): Promise<PageRedirect> {
    const { verifier, linksTo, ...signInOptions } = visit.flowState as SignInOptions & {
      verifier?: string;
      linksTo?: string;
    };
    const back = visit.caller ? '/account/sign-ins' : '/account/sign-in';
    if (!visit.param('ticket') || !verifier || linksTo !== visit.caller?.id)
      return { to: back, warning: 'The sign-in with the provider was not finished. Try again.' };
    const ticket = visit.query(TicketDto, ['ticket'], { verifier });
    try {
      if (!visit.caller)
        return await this.signInRedirects.after(await this.identitiesService.login(ticket), signInOptions);
      await this.identitiesService.link(visit.caller, ticket);
      return { to: back, notice: 'The provider is linked.' };
    } catch (error) {
      if (error instanceof SecondFactorRequired)
        return { to: '/account/code', flowState: { ...signInOptions, ticket } satisfies PendingSignIn };
      if (error instanceof DomainError) return { to: back, warning: visit.format.error(error) };
      throw error;
    }
  }
}
