import { Injectable } from '@nestjs/common';
import { DomainError } from '#core/common/domain-error.js';
import { SecondFactorRequired } from '#modules/auth/auth.errors.js';
import { IdentitiesService } from '#modules/auth/providers/identities.service.js';
import { TicketDto } from '#modules/auth/providers/providers.dto.js';
import { type Outcome, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { Landing, type Wish } from './landing.js';
import type { HalfSignIn } from './sign-in.pages.js';

@Injectable()
export class ProviderPages {
  constructor(
    private readonly identitiesService: IdentitiesService,
    private readonly landing: Landing,
  ) {}

  /** The ticket counts only with the verifier in this browser's cookie, so no one can pass theirs to another. */
  @WebPage('/account/provider', 'public')
  async land(visit: Visit): Promise<Outcome> {
    const { verifier, linksTo, ...wish } = visit.carried as Wish & { verifier?: string; linksTo?: string };
    const back = visit.caller ? '/account/sign-ins' : '/account/sign-in';
    if (!visit.param('ticket') || !verifier || linksTo !== visit.caller?.id)
      return { to: back, warn: 'The sign-in with the provider was not finished. Try again.' };
    const ticket = visit.query(TicketDto, ['ticket'], { verifier });
    try {
      if (!visit.caller) return await this.landing.after(await this.identitiesService.login(ticket), wish);
      await this.identitiesService.link(visit.caller, ticket);
      return { to: back, say: 'The provider is linked.' };
    } catch (error) {
      if (error instanceof SecondFactorRequired)
        return { to: '/account/code', carry: { ...wish, ticket } satisfies HalfSignIn };
      if (error instanceof DomainError) return { to: back, warn: error.message };
      throw error;
    }
  }
}
