import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { LessThan, Repository } from 'typeorm';
import { Database } from '#core/database/database.js';
import { sql } from '#core/database/sql.js';
import { SecondFactor } from './second-factor.entity.js';

@Injectable()
export class SecondFactorRepository {
  constructor(
    @InjectRepository(SecondFactor) private readonly secondFactorRepository: Repository<SecondFactor>,
    private readonly database: Database,
  ) {}

  find(userId: string): Promise<SecondFactor | null> {
    return this.secondFactorRepository.findOneBy({ userId });
  }

  async replace(factor: SecondFactor): Promise<void> {
    await this.secondFactorRepository.upsert(factor, ['userId']);
  }

  async enable(userId: string, recoveryHashes: string[]): Promise<void> {
    await this.secondFactorRepository.update({ userId }, { enabled: true, recoveryHashes });
  }

  /** Atomic, like useRecoveryCode: of concurrent requests with one code, only one gets true. */
  async useStep(userId: string, step: number): Promise<boolean> {
    return (
      (await this.secondFactorRepository.update({ userId, lastStep: LessThan(step) }, { lastStep: step })).affected ===
      1
    );
  }

  async useRecoveryCode(userId: string, hash: string): Promise<boolean> {
    const used = await this.database.rows(sql`
      UPDATE second_factors SET recovery_hashes = array_remove(recovery_hashes, ${hash})
      WHERE user_id = ${userId} AND ${hash} = ANY (recovery_hashes) RETURNING 1`);
    return used.length > 0;
  }

  async delete(userId: string): Promise<void> {
    await this.secondFactorRepository.delete({ userId });
  }
}
