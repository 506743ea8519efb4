import { Injectable } from '@nestjs/common';
import type { Caller, SignedIn } from '../../../core/access/caller.js';
import { UnitOfWork } from '../../../core/database/unit-of-work.js';
import { fault, invalid } from '../../../core/errors/common.errors.js';
import { Events } from '../../../core/events/events.js';
import { RateLimits } from '../../../core/rate-limits/rate-limits.js';
import { CredentialsService } from '../../users/credentials.service.js';
import { VerificationRequested } from '../auth.events.js';
import { LIMITS } from '../auth.limits.js';
import { ProofService } from '../proof.service.js';
import type { EmailChangeDto } from './links.dto.js';
import { LinksService } from './links.service.js';

@Injectable()
export class VerificationService {
  constructor(
    private readonly links: LinksService,
    private readonly credentials: CredentialsService,
    private readonly proof: ProofService,
    private readonly limits: RateLimits,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async resend({ id }: Caller): Promise<void> {
    await this.limits.count(LIMITS.verificationMails, id);
    await this.unitOfWork.run(() => {
      this.events.publish(VerificationRequested, { id });
    });
  }

  /** Whether the new address is free shows only at its link, and so only to its owner. */
  async requestChange(caller: SignedIn, change: EmailChangeDto): Promise<void> {
    if (change.email === caller.email) throw invalid(fault('email', 'unchanged', 'is your address already'));
    await this.proof.confirm(caller, change);
    await this.limits.count(LIMITS.verificationMails, caller.id);
    await this.unitOfWork.run(async () =>
      this.credentials.requestEmailChange(await this.credentials.lock(caller), change.email),
    );
  }

  async verify(token: string): Promise<void> {
    const link = await this.links.find('verify-email', token);
    await this.unitOfWork.run(async () => {
      const user = await this.links.use(link, ({ email, pendingEmail }) => [email, pendingEmail].includes(link.email));
      await this.credentials.verifyEmail(user, link.email);
    });
  }
}
