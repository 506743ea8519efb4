import { Injectable } from '@nestjs/common';
import type { Caller, SignedIn } from '#core/access/caller.js';
import { fault, invalid } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { Events } from '#core/messaging/events/events.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { VerificationRequested } from '../auth.events.js';
import { LIMITS } from '../auth.limits.js';
import { ProofService } from '../proof.service.js';
import { type EmailChangeDto, EmailVerificationDto } from './links.dto.js';
import { LinksService } from './links.service.js';

@Injectable()
export class VerificationService {
  constructor(
    private readonly linksService: LinksService,
    private readonly credentialsService: CredentialsService,
    private readonly proofService: ProofService,
    private readonly rateLimits: RateLimits,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async resend({ id }: Caller): Promise<void> {
    await this.rateLimits.count(LIMITS.verificationMails, id);
    await this.unitOfWork.run(() => {
      this.events.publish(VerificationRequested, { id });
    });
  }

  /** Whether the new address is taken is reported only when its link is used, so only its owner finds out. */
  async requestChange(caller: SignedIn, change: EmailChangeDto): Promise<void> {
    if (change.email === caller.email) throw invalid(fault('email', 'unchanged', 'is your address already'));
    await this.proofService.reauthenticate(caller, change);
    await this.rateLimits.count(LIMITS.verificationMails, caller.id);
    await this.unitOfWork.run(async () =>
      this.credentialsService.requestEmailChange(await this.credentialsService.lock(caller), change.email),
    );
  }

  /**
   * The link proves the mailbox, but a stranger may have registered its address. So the address is claimed only by
   * someone who also proves the account, with its sign-in or its password.
   */
  async verify(caller: Caller | undefined, { token, password }: EmailVerificationDto): Promise<void> {
    const link = await this.linksService.find('verify-email', token);
    if (password !== undefined) await this.proofService.confirmPassword({ id: link.userId }, password, 'password');
    const claim = password !== undefined || caller?.id === link.userId;
    return this.unitOfWork.run(async () => {
      const user = await this.linksService.use(link, ({ email, pendingEmail }) =>
        [email, pendingEmail].includes(link.email),
      );
      await this.credentialsService.verifyEmail(user, link.email, { claim });
    });
  }
}
