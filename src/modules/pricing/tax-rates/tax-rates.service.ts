import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { TaxRateCreated, TaxRateDeleted, TaxRateUpdated } from '../pricing.events.js';
import type { TaxRate } from './tax-rate.entity.js';
import {
  type NewTaxRateDto,
  TAX_RATE_DEFAULTS,
  type TaxRateChangesDto,
  type TaxRateDto,
  type TaxRateQuery,
} from './tax-rates.dto.js';
import { TaxRatesRepository } from './tax-rates.repository.js';

const AUDITED: (keyof NewTaxRateDto)[] = ['name', 'country', 'region', 'taxClass', 'percent', 'appliesToShipping'];

@Injectable()
export class TaxRatesService {
  constructor(
    private readonly taxRatesRepository: TaxRatesRepository,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<TaxRateDto> {
    return found(await this.taxRatesRepository.find(id), 'tax rate');
  }

  list(query: TaxRateQuery): Promise<Page<TaxRateDto>> {
    return this.taxRatesRepository.list(query);
  }

  create(values: NewTaxRateDto): Promise<TaxRateDto> {
    return this.unitOfWork.run(async () => {
      const taxRate = await this.taxRatesRepository.save({ ...TAX_RATE_DEFAULTS, ...values });
      this.events.publish(TaxRateCreated, { id: taxRate.id, changes: valuesOf(taxRate, AUDITED) });
      return taxRate;
    });
  }

  update(id: string, changes: TaxRateChangesDto, expected: ExpectedVersions): Promise<TaxRateDto> {
    return this.unitOfWork.run(async () => {
      const taxRate = await this.lock(id, expected);
      this.events.publish(TaxRateUpdated, { id, changes: changesOf(taxRate, changes, AUDITED) });
      return this.taxRatesRepository.save(changes, taxRate);
    });
  }

  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const taxRate = await this.lock(id, expected);
      await this.taxRatesRepository.delete(id);
      this.events.publish(TaxRateDeleted, { id, changes: valuesOf(taxRate, AUDITED, { deleted: true }) });
    });
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<TaxRate> {
    const taxRate = found(await this.taxRatesRepository.findForEdit(id), 'tax rate');
    assertVersion(taxRate, expected);
    return taxRate;
  }
}
