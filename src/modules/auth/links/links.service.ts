import { Injectable } from '@nestjs/common';
import { Settings } from '../../../core/config/settings.js';
import { InvalidToken } from '../../../core/errors/common.errors.js';
import { RequestContext } from '../../../core/http/request-context.js';
import { HOURLY, Scheduled } from '../../../core/jobs/job.js';
import { RateLimits } from '../../../core/rate-limits/rate-limits.js';
import { hashToken, newToken } from '../../../core/text/tokens.js';
import { CredentialsService } from '../../users/credentials.service.js';
import type { User } from '../../users/user.entity.js';
import { LIMITS } from '../auth.limits.js';
import type { Link, LinkPurpose } from './link.entity.js';
import { LinksRepository } from './links.repository.js';

export const LINK_HOURS: Record<LinkPurpose, number> = { 'verify-email': 48, 'reset-password': 1 };

const spent = (): Error => InvalidToken.at('token', 'This link has expired, or was used. Ask for a new one.');

@Injectable()
export class LinksService {
  constructor(
    private readonly links: LinksRepository,
    private readonly credentials: CredentialsService,
    private readonly limits: RateLimits,
    private readonly context: RequestContext,
    private readonly settings: Settings,
  ) {}

  /** Makes a link's URL. Call it in the job that sends it, so that the token is stored nowhere. */
  async issue(purpose: LinkPurpose, user: User, email = user.email): Promise<string> {
    const token = newToken();
    const expiresAt = new Date(Date.now() + LINK_HOURS[purpose] * 3_600_000);
    await this.links.insert({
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
    const link = await this.limits.guess(LIMITS.link, this.context.network, () =>
      this.links.findLive(hashToken(token), purpose),
    );
    if (!link) throw spent();
    return link;
  }

  /** Uses a link up, and gives its user, locked. `fits` says whether the account is still as the link needs it. */
  async use(link: Link, fits: (user: User) => boolean): Promise<User> {
    const user = await this.credentials.findForEdit(link.userId);
    if (!user?.active || !fits(user) || !(await this.links.use(link))) throw spent();
    return user;
  }

  @Scheduled('clean-up.account-links', HOURLY)
  cleanUp(): Promise<void> {
    return this.links.purge();
  }
}
