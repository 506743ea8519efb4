import { Injectable } from '@nestjs/common';
import type { Caller, SignedIn } from '#core/access/caller.js';
import { Forbidden, found } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { RateLimits } from '#core/http/rate-limits/rate-limits.js';
import { Events } from '#core/messaging/events/events.js';
import { CredentialsService } from '#modules/users/credentials.service.js';
import { RightsService } from '#modules/users/roles/rights.service.js';
import { EmailNotVerified } from '#modules/users/users.errors.js';
import type { ProofDto } from '../auth.dto.js';
import { NoSecondFactor, SecondFactorEnabled, WrongCode } from '../auth.errors.js';
import { RecoveryCodesRenewed, SecondFactorTurnedOff, SecondFactorTurnedOn } from '../auth.events.js';
import { LIMITS } from '../auth.limits.js';
import { ProofService } from '../proof.service.js';
import { SessionsService } from '../sessions/sessions.service.js';
import { CodesService } from './codes.service.js';
import { qrCodeOf } from './qr-code.js';
import type { RecoveryCodesDto, SecondFactorDto, SecondFactorSetupDto } from './second-factor.dto.js';
import { SecondFactorRepository } from './second-factor.repository.js';

@Injectable()
export class SecondFactorService {
  constructor(
    private readonly secondFactorRepository: SecondFactorRepository,
    private readonly codesService: CodesService,
    private readonly proofService: ProofService,
    private readonly credentialsService: CredentialsService,
    private readonly sessionsService: SessionsService,
    private readonly rightsService: RightsService,
    private readonly rateLimits: RateLimits,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(userId: string): Promise<SecondFactorDto> {
    const factor = await this.secondFactorRepository.find(userId);
    return { enabled: factor?.enabled ?? false, recoveryCodesLeft: factor?.recoveryHashes.length ?? 0 };
  }

  /** Needs a verified address. Otherwise someone could register another person's address and lock them out for good. */
  async setUp(caller: SignedIn, proof: ProofDto): Promise<SecondFactorSetupDto> {
    if (!caller.emailVerified) throw new EmailNotVerified();
    if (await this.codesService.isRequired(caller.id)) throw new SecondFactorEnabled();
    await this.proofService.reauthenticate(caller, proof);
    const { secret, uri } = await this.unitOfWork.run(async () => {
      await this.credentialsService.lock(caller);
      if (await this.codesService.isRequired(caller.id)) throw new SecondFactorEnabled();
      return this.codesService.newSecret(caller.id, caller.email);
    });

    return { secret, uri, qrCode: await qrCodeOf(uri) };
  }

  async enable(caller: SignedIn, code: string): Promise<RecoveryCodesDto> {
    const attempt = async (): Promise<string[] | undefined> => {
      await this.credentialsService.lock(caller);
      const factor = await this.secondFactorRepository.find(caller.id);
      if (!factor || factor.enabled) throw factor ? new SecondFactorEnabled() : new NoSecondFactor();
      if (!(await this.codesService.use(caller.id, code))) return undefined;
      await this.sessionsService.endOthers(caller);
      this.events.publish(SecondFactorTurnedOn, { id: caller.id });
      return this.codesService.newRecoveryCodes(caller.id);
    };
    const recoveryCodes = await this.rateLimits.limitFailures(LIMITS.code, caller.id, () =>
      this.unitOfWork.run(attempt),
    );
    if (!recoveryCodes) throw WrongCode.at('code');
    return { recoveryCodes };
  }

  async renewRecoveryCodes(caller: SignedIn, proof: ProofDto): Promise<RecoveryCodesDto> {
    await this.proofService.reauthenticate(caller, proof);
    return this.unitOfWork.run(async () => {
      await this.lockEnabled(caller.id);
      this.events.publish(RecoveryCodesRenewed, { id: caller.id });
      return { recoveryCodes: await this.codesService.newRecoveryCodes(caller.id) };
    });
  }

  async disable(caller: SignedIn, proof: ProofDto): Promise<void> {
    await this.proofService.reauthenticate(caller, proof);
    await this.remove(caller.id);
  }

  /** For someone who has lost both the app and the recovery codes. */
  disableFor(caller: Caller, userId: string): Promise<void> {
    if (userId === caller.id) throw new Forbidden('Turn your own second factor off with your password and a code.');
    return this.unitOfWork.run(async () => {
      await this.rightsService.assertMayChange(
        caller,
        found(await this.credentialsService.findForEdit(userId), 'user'),
      );
      await this.remove(userId);
    });
  }

  private remove(userId: string): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.lockEnabled(userId);
      await this.secondFactorRepository.delete(userId);
      this.events.publish(SecondFactorTurnedOff, { id: userId });
    });
  }

  private async lockEnabled(userId: string): Promise<void> {
    found(await this.credentialsService.findForEdit(userId), 'user');
    if (!(await this.codesService.isRequired(userId))) throw new NoSecondFactor();
  }
}
