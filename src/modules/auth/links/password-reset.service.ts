import { Injectable } from '@nestjs/common';
import { UnitOfWork } from '../../../core/database/unit-of-work.js';
import { Events } from '../../../core/events/events.js';
import { RequestContext } from '../../../core/http/request-context.js';
import { RateLimits } from '../../../core/rate-limits/rate-limits.js';
import { CredentialsService } from '../../users/credentials.service.js';
import { hashPassword } from '../../users/passwords.js';
import { ResetRequested } from '../auth.events.js';
import { LIMITS } from '../auth.limits.js';
import { RevocationService } from '../revocation.service.js';
import type { PasswordResetDto } from './links.dto.js';
import { LinksService } from './links.service.js';

@Injectable()
export class PasswordResetService {
  constructor(
    private readonly links: LinksService,
    private readonly credentials: CredentialsService,
    private readonly revocation: RevocationService,
    private readonly limits: RateLimits,
    private readonly context: RequestContext,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /** Never looks the address up, so neither its answer nor its time can tell. The mail's job does that. */
  async request(email: string): Promise<void> {
    await this.limits.count(LIMITS.forgot, this.context.network);
    // Dropped in silence. The links already sent outlive this limit, so a stranger cannot keep the owner out with it.
    if (await this.limits.secondsToWait(LIMITS.resetMails, email)) return;
    await this.unitOfWork.run(() => {
      this.events.publish(ResetRequested, { email });
    });
  }

  async reset({ token, password }: PasswordResetDto): Promise<void> {
    const link = await this.links.find('reset-password', token);
    const passwordHash = await hashPassword(password);
    await this.unitOfWork.run(async () => {
      // A new password outdates the link only on a verified account. On another, its holder could keep the owner out so.
      const user = await this.links.use(
        link,
        (now) => now.email === link.email && (now.signInEpoch === link.epoch || !now.emailVerified),
      );
      // Whoever held an unverified account may not be the owner of its address, who has now shown up.
      if (!user.emailVerified) await this.revocation.revokeAll(user.id);
      await this.credentials.setPassword(await this.credentials.verifyEmail(user, user.email), passwordHash);
    });
  }
}
