import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { type DomainEvent, Subscribe } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { PersonalData } from '#modules/users/personal-data.js';
import { UserClosed } from '#modules/users/users.events.js';
import { UsersService } from '#modules/users/users.service.js';
import { TaxExemptionChanged } from '../pricing.events.js';
import type { ExemptionKind } from './tax-exemption.entity.js';
import { TaxExemptionDto } from './tax-exemptions.dto.js';
import { TaxExemptionsRepository } from './tax-exemptions.repository.js';

@Injectable()
export class TaxExemptionsService {
  constructor(
    private readonly taxExemptionsRepository: TaxExemptionsRepository,
    private readonly usersService: UsersService,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(userId: string): Promise<TaxExemptionDto> {
    return found(await this.find(userId), 'tax exemption');
  }

  @PersonalData('taxExemption')
  async find(userId: string): Promise<TaxExemptionDto | null> {
    const exemption = await this.taxExemptionsRepository.find(userId);
    return exemption && { kind: exemption.kind, vatId: exemption.vatId, reason: exemption.reason };
  }

  async set(userId: string, { kind, vatId = null, reason }: TaxExemptionDto): Promise<TaxExemptionDto> {
    if (kind === 'reverse_charge' && !/^[A-Z]{2}\S/.test(vatId ?? ''))
      throw invalid(
        fault('vatId', 'required', "is required for a reverse charge, and starts with its country's letters"),
      );
    await this.change(userId, kind, () => this.taxExemptionsRepository.save({ userId, kind, vatId, reason }));
    return { kind, vatId, reason };
  }

  delete(userId: string): Promise<void> {
    return this.change(userId, null, () => this.taxExemptionsRepository.delete(userId));
  }

  @Subscribe('tax-exemptions.erase', UserClosed)
  onAccountClosed({ data }: DomainEvent): Promise<void> {
    return this.taxExemptionsRepository.delete(data.id);
  }

  private change(userId: string, to: ExemptionKind | null, write: () => Promise<void>): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.usersService.lockOpen(userId);
      const from = (await this.find(userId))?.kind ?? null;
      await write();
      if (from ?? to) this.events.publish(TaxExemptionChanged, { id: userId, changes: { kind: { from, to } } });
    });
  }
}
