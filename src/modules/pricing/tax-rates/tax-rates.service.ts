import { Injectable } from '@nestjs/common';
import { found } from '#core/common/common.errors.js';
import { regionId } from '#core/common/regions.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { TaxRateTaken } from '../pricing.errors.js';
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
import { normalizePostalCode } from './tax-table.js';

const PLACE = ['country', 'region', 'postalCodes', 'taxClass'] as const;
const AUDITED: (keyof NewTaxRateDto)[] = ['name', ...PLACE, 'percent', 'appliesToShipping'];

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
      await this.assertPlaceFree({ ...TAX_RATE_DEFAULTS, ...values });
      const taxRate = await this.taxRatesRepository.save({ ...TAX_RATE_DEFAULTS, ...values });
      this.events.publish(TaxRateCreated, { id: taxRate.id, changes: valuesOf(taxRate, AUDITED) });
      return taxRate;
    });
  }

  update(id: string, changes: TaxRateChangesDto, expected: ExpectedVersions): Promise<TaxRateDto> {
    return this.unitOfWork.run(async () => {
      const taxRate = await this.lock(id, expected);
      const moves = Object.keys(changesOf(taxRate, changes, [...PLACE])).length > 0;
      if (moves) await this.assertPlaceFree({ ...taxRate, ...changes });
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

  /** No constraint can do this, since a region has many spellings. */
  private async assertPlaceFree(rate: Pick<TaxRate, (typeof PLACE)[number]> & { id?: string }): Promise<void> {
    const { country, taxClass } = rate;
    const placesOf = ({ region, postalCodes }: typeof rate): string[] =>
      (postalCodes.length > 0 ? postalCodes : ['']).map((code) =>
        JSON.stringify([region && regionId(country, region), normalizePostalCode(code)]),
      );
    const wanted = new Set(placesOf(rate));
    const other = (await this.taxRatesRepository.lockAndFindIn({ country, taxClass })).find(
      (stored) => stored.id !== rate.id && placesOf(stored).some((place) => wanted.has(place)),
    );
    if (other) throw TaxRateTaken.at('country', `This place and class have the rate "${other.name}" already.`);
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<TaxRate> {
    const taxRate = found(await this.taxRatesRepository.findForEdit(id), 'tax rate');
    assertVersion(taxRate, expected);
    return taxRate;
  }
}
