import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import type { Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { defineJob, Handle } from '#core/messaging/jobs/job.js';
import { Jobs } from '#core/messaging/jobs/jobs.js';
import { CustomerGroupsService } from '#modules/users/customer-groups/customer-groups.service.js';
import { BulkService } from '../bulk/bulk.service.js';
import { PriceListCreated, PriceListDeleted, PriceListUpdated, PricesChanged } from '../catalog.events.js';
import { StockService } from '../stock/stock.service.js';
import { PriceList } from './price-list.entity.js';
import {
  ListPriceDto,
  NewPriceListDto,
  PriceListChangesDto,
  PriceListDto,
  PriceListQuery,
  PriceListSummaryDto,
} from './price-lists.dto.js';
import { PriceListsRepository } from './price-lists.repository.js';

const AUDITED = ['name', 'customerGroupId', 'startsAt', 'endsAt'] as const;
const DEFAULTS = { customerGroupId: null, startsAt: null, endsAt: null };

const SwitchPrices = defineJob<{ id: string }>('price-lists.switch', { priority: -10 });

/**
 * An order reads the lists themselves. Sorting, filters and guests' answers read each variant's `salePrice`, which is
 * stored again when a list changes, starts or ends.
 */
@Injectable()
export class PriceListsService {
  constructor(
    private readonly priceListsRepository: PriceListsRepository,
    private readonly bulkService: BulkService,
    private readonly stockService: StockService,
    private readonly customerGroupsService: CustomerGroupsService,
    private readonly jobs: Jobs,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<PriceListDto> {
    const list = found(await this.priceListsRepository.find(id), 'price list');
    const prices = await this.priceListsRepository.pricesOf(id);
    return {
      ...list,
      prices: prices.map(({ variantId, minQuantity, price }) => ({ variantId, minQuantity, price })),
      currency: this.settings.store.currency,
    };
  }

  list(query: PriceListQuery): Promise<Page<PriceListSummaryDto>> {
    return this.priceListsRepository.list(query);
  }

  create({ prices, ...values }: NewPriceListDto): Promise<PriceListDto> {
    return this.unitOfWork.run(async () => {
      await this.bulkService.lockCatalog();
      const list = await this.save({ ...DEFAULTS, ...values }, undefined, prices);
      const data = { id: list.id, changes: valuesOf(list, [...AUDITED]), details: { prices: prices.length } };
      this.events.publish(PriceListCreated, data);
      return this.get(list.id);
    });
  }

  update(id: string, { prices, ...changes }: PriceListChangesDto, expected: ExpectedVersions): Promise<PriceListDto> {
    return this.unitOfWork.run(async () => {
      const list = await this.lock(id, expected);
      const before = await this.get(id);
      await this.save(changes, list, prices);
      const after = await this.get(id);
      this.events.publish(PriceListUpdated, { id, changes: changesOf(before, after, [...AUDITED, 'prices']) });
      return after;
    });
  }

  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const list = await this.lock(id, expected);
      const variantIds = await this.lockVariants(id);
      await this.priceListsRepository.delete(id);
      await this.storeSalePrices(id, variantIds);
      this.events.publish(PriceListDeleted, { id, changes: valuesOf(list, [...AUDITED], { deleted: true }) });
    });
  }

  /** It does no harm when the list has since been given other dates, or deleted. */
  @Handle(SwitchPrices)
  switchPrices({ id }: { id: string }): Promise<void> {
    return this.unitOfWork.run(async () => {
      await this.bulkService.lockCatalog();
      await this.storeSalePrices(id, await this.lockVariants(id));
    });
  }

  private async save(
    changes: Partial<PriceList>,
    row: PriceList | undefined,
    prices?: ListPriceDto[],
  ): Promise<PriceList> {
    const { startsAt, endsAt } = { ...row, ...changes };
    if (startsAt && endsAt && startsAt >= endsAt)
      throw invalid(fault('endsAt', 'out_of_range', 'must be after startsAt'));
    if (changes.customerGroupId && changes.customerGroupId !== row?.customerGroupId)
      await this.customerGroupsService.assertExists(changes.customerGroupId);
    const list = await this.priceListsRepository.save(changes, row);
    const variantIds = await this.lockVariants(list.id, prices);
    if (prices) await this.priceListsRepository.replacePrices(list.id, checked(prices, variantIds));
    await this.storeSalePrices(list.id, variantIds);
    for (const runAt of [changes.startsAt, changes.endsAt])
      if (runAt) this.jobs.add(SwitchPrices, { id: list.id }, { runAt });
    return list;
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<PriceList> {
    await this.bulkService.lockCatalog();
    const list = found(await this.priceListsRepository.findForEdit(id), 'price list');
    assertVersion(list, expected);
    return list;
  }

  /** Those of the list and those that it is about to get, as far as they exist. */
  private async lockVariants(id: string, added: ListPriceDto[] = []): Promise<string[]> {
    const named = [...(await this.priceListsRepository.pricesOf(id)), ...added].map(({ variantId }) => variantId);
    const variantIds = await this.priceListsRepository.lockProductsOf(named);
    await this.stockService.hold(variantIds);
    return variantIds;
  }

  private async storeSalePrices(id: string, variantIds: string[]): Promise<void> {
    if (await this.priceListsRepository.storeSalePrices(variantIds)) this.events.publish(PricesChanged, { id });
  }
}

function checked(prices: ListPriceDto[], variantIds: string[]): Required<ListPriceDto>[] {
  const [known, seen] = [new Set(variantIds), new Set<string>()];
  return prices.map(({ variantId, price, minQuantity = 1 }, index) => {
    const [field, key] = [`prices.${index}.variantId`, `${variantId} ${minQuantity}`];
    if (!known.has(variantId)) throw invalid(fault(field, 'not_found', 'is not the id of a variant'));
    if (seen.has(key)) throw invalid(fault(field, 'duplicate', 'has a price for this quantity already'));
    seen.add(key);
    return { variantId, price, minQuantity };
  });
}
