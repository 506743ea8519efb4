import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Repository } from 'typeorm';
import { TaxExemption } from './tax-exemption.entity.js';

@Injectable()
export class TaxExemptionsRepository {
  constructor(@InjectRepository(TaxExemption) private readonly taxExemptionRepository: Repository<TaxExemption>) {}

  find(userId: string): Promise<TaxExemption | null> {
    return this.taxExemptionRepository.findOneBy({ userId });
  }

  async save(exemption: TaxExemption): Promise<void> {
    await this.taxExemptionRepository.upsert(exemption, ['userId']);
  }

  async delete(userId: string): Promise<void> {
    await this.taxExemptionRepository.delete({ userId });
  }
}
