import { Injectable } from '@nestjs/common';
import { isStaff, type Rights } from '#core/access/caller.js';
import { found } from '#core/common/common.errors.js';
import type { TokensDto } from '#modules/auth/auth.dto.js';
import { SessionsService } from '#modules/auth/sessions/sessions.service.js';
import { RightsService } from '#modules/users/roles/rights.service.js';
import { ownPage, type PageRedirect } from '#web/kit/page.js';

/** The choices that are kept between the steps of a sign-in. */
export interface SignInOptions {
  next?: string;
  remember?: boolean;
}

/** Turns a new sign-in into the browser's cookie, and picks the page that follows. */
@Injectable()
export class SignInRedirects {
  constructor(
    private readonly sessionsService: SessionsService,
    private readonly rightsService: RightsService,
  ) {}

  async after(
    { accessToken, user }: TokensDto,
    { next, remember = false }: SignInOptions,
    notice = 'You are signed in.',
  ): Promise<PageRedirect> {
    const sessionId = found(await this.sessionsService.sessionIdOf(accessToken), 'sign-in');
    return { to: this.pageFor(await this.rightsService.rightsOf(user), next), notice, signIn: { sessionId, remember } };
  }

  pageFor(user: Rights, next: string | undefined): string {
    return ownPage(next) ?? (isStaff(user) ? '/admin' : '/account');
  }
}
