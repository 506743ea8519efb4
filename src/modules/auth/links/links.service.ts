import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { InvalidToken } from '#core/common/common.errors.js';
import { hashToken, newToken } from '#core/common/tokens.js';
import { Settings } from '#core/config/settings.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { HOURLY, Scheduled } from '#core/messaging/jobs/job.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import type { User } from '#modules/users/user.entity.js';
import { LIMITS } from '../auth.limits.js';
import type { Link, LinkPurpose } from './link.entity.js';
import { LinksRepository } from './links.repository.js';

export const LINK_HOURS: Record<LinkPurpose, number> = { 'verify-email': 48, 'reset-password': 1 };

const linkExpired = (): Error => InvalidToken.at('token', 'This link has expired, or was used. Ask for a new one.');

@Injectable()
export class LinksService {
  constructor(
    private readonly linksRepository: LinksRepository,
    private readonly credentialsService: CredentialsService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly settings: Settings,
  ) {}

  /** Makes a link's URL. Call it in the job that sends it, so that the token is stored nowhere. */
  async issue(purpose: LinkPurpose, user: User, email = user.email): Promise<string> {
    const token = newToken();
    const expiresAt = new Date(Date.now() + LINK_HOURS[purpose] * 3_600_000);
    await this.linksRepository.insert({
      hash: hashToken(token),
      purpose,
      userId: user.id,
      email,
      epoch: user.signInEpoch,
      expiresAt,
    });
    return `${this.settings.PUBLIC_URL}/account/${purpose}?token=${token}`;
  }

  /** Looks a token up, outside the unit of work. */
  async find(purpose: LinkPurpose, token: string): Promise<Link> {
    const link = await this.rateLimits.limitFailures(LIMITS.link, this.requestContext.network, () =>
      this.linksRepository.findLive(hashToken(token), purpose),
    );
    if (!link) throw linkExpired();
    return link;
  }

  /**
   * Consumes a link and returns its user, locked. `isValidFor` checks that the account has not changed in a way that
   * voids it.
   */
  async use(link: Link, isValidFor: (user: User) => boolean): Promise<User> {
    const user = await this.credentialsService.findForEdit(link.userId);
    if (!user?.active || !isValidFor(user) || !(await this.linksRepository.use(link))) throw linkExpired();
    return user;
  }

  @Scheduled('clean-up.account-links', HOURLY)
  cleanUp(): Promise<void> {
    return this.linksRepository.purge();
  }
}
