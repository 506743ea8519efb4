import { Injectable } from '@nestjs/common';
import { Secret, TOTP } from 'otpauth';
import { hashToken } from '#core/common/tokens.js';
import { Keyring } from '#core/config/keyring.js';
import { Settings } from '#core/config/settings.js';
import { SecondFactorRepository } from './second-factor.repository.js';

const normalizeCode = (code: string): string => code.normalize('NFKC').replace(/[\s-]/g, '').toUpperCase();
const hashOf = (code: string): string => hashToken(normalizeCode(code)).toString('hex');
const keyOf = (userId: string): string => `second factor of ${userId}`;

/** Creates and verifies TOTP codes (SHA-1, six digits, 30 seconds) and recovery codes. */
@Injectable()
export class CodesService {
  constructor(
    private readonly secondFactorRepository: SecondFactorRepository,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  async isRequired(userId: string): Promise<boolean> {
    return (await this.secondFactorRepository.find(userId))?.enabled ?? false;
  }

  async newSecret(userId: string, email: string): Promise<{ secret: string; uri: string }> {
    const issuer = this.settings.store.name.replaceAll(':', ' ');
    const totp = new TOTP({ issuer, label: email, secret: new Secret({ size: 20 }) });
    const encryptedSecret = this.keyring.encrypt(keyOf(userId), totp.secret.base32);
    await this.secondFactorRepository.replace({
      userId,
      encryptedSecret,
      enabled: false,
      lastStep: 0,
      recoveryHashes: [],
    });
    return { secret: totp.secret.base32, uri: totp.toString() };
  }

  /** Replaces the recovery codes with ten new ones of 80 bits, and enables the second factor. */
  async newRecoveryCodes(userId: string): Promise<string[]> {
    const codes = Array.from({ length: 10 }, () => new Secret({ size: 10 }).base32.replace(/.{4}(?=.)/g, '$&-'));
    await this.secondFactorRepository.enable(userId, codes.map(hashOf));
    return codes;
  }

  /** Whether the code is right. It is then used up. */
  async use(userId: string, code: string): Promise<boolean> {
    const token = normalizeCode(code);
    if (!/^\d{6}$/.test(token)) return this.secondFactorRepository.useRecoveryCode(userId, hashOf(token));

    const factor = await this.secondFactorRepository.find(userId);
    const secret = factor && this.keyring.decrypt(keyOf(userId), factor.encryptedSecret);
    if (!secret) return false;
    const timestamp = Date.now();
    const drift = new TOTP({ secret }).validate({ token, timestamp, window: 1 });
    return drift !== null && this.secondFactorRepository.useStep(userId, Math.floor(timestamp / 30_000) + drift);
  }
}
