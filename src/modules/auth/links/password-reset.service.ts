import { Injectable } from '@nestjs/common';
import { RequestContext } from '#core/access/request-context.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { Events } from '#core/messaging/events/events.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { hashPassword } from '#modules/users/passwords.js';
import { ResetRequested } from '../auth.events.js';
import { LIMITS } from '../auth.limits.js';
import { RevocationService } from '../revocation.service.js';
import type { PasswordResetDto } from './links.dto.js';
import { LinksService } from './links.service.js';

@Injectable()
export class PasswordResetService {
  constructor(
    private readonly linksService: LinksService,
    private readonly credentialsService: CredentialsService,
    private readonly revocationService: RevocationService,
    private readonly rateLimits: RateLimits,
    private readonly requestContext: RequestContext,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  /**
   * Does not look the address up, so neither the response nor its timing shows whether it exists. The mail job does
   * that.
   */
  async request(email: string): Promise<void> {
    await this.rateLimits.count(LIMITS.forgot, this.requestContext.network);
    // Over the limit, the request is ignored. Earlier links stay valid for longer than the limit lasts, so a stranger
    // cannot use it to lock the owner out.
    if (await this.rateLimits.secondsToWait(LIMITS.resetMails, email)) return;
    await this.unitOfWork.run(() => {
      this.events.publish(ResetRequested, { email });
    });
  }

  async reset({ token, password, revokeAccess = false }: PasswordResetDto): Promise<void> {
    const link = await this.linksService.find('reset-password', token);
    const passwordHash = await hashPassword(password);
    await this.unitOfWork.run(async () => {
      // A password change voids the link only on a verified account. Otherwise someone who registered another person's
      // address could keep changing the password to lock its owner out.
      const user = await this.linksService.use(
        link,
        (now) => now.email === link.email && (now.signInEpoch === link.epoch || !now.emailVerified),
      );
      // Someone else may have registered this address. Its owner has now proved it, so all earlier access is revoked.
      if (!user.emailVerified) await this.revocationService.revokeAll(user.id);
      else if (revokeAccess) await this.revocationService.revokeKeysAndProviders(user.id);
      // A key or a provider that is left may be a stranger's, who must not get the orders of this address.
      const claim = !(await this.revocationService.hasKeysOrProviders(user.id));
      await this.credentialsService.setPassword(
        await this.credentialsService.verifyEmail(user, user.email, { claim }),
        passwordHash,
      );
    });
  }
}
