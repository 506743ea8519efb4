import { Injectable } from '@nestjs/common';
import { fault, found, invalid } from '#core/common/common.errors.js';
import { Settings } from '#core/config/settings.js';
import { assertVersion, type ExpectedVersions } from '#core/database/editable.entity.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { changesOf, valuesOf } from '#core/messaging/events/event.js';
import { Events } from '#core/messaging/events/events.js';
import { ShippingMethodCreated, ShippingMethodDeleted, ShippingMethodUpdated } from '../pricing.events.js';
import type { ShippingMethod } from './shipping-method.entity.js';
import {
  type NewShippingMethodDto,
  SHIPPING_METHOD_DEFAULTS,
  SHIPPING_METHOD_OPTIONS,
  type ShippingMethodChangesDto,
  type ShippingMethodDto,
  type ShippingMethodQuery,
} from './shipping-methods.dto.js';
import { ShippingMethodsRepository } from './shipping-methods.repository.js';

const AUDITED: (keyof NewShippingMethodDto)[] = ['name', 'price', ...SHIPPING_METHOD_OPTIONS];

@Injectable()
export class ShippingMethodsService {
  constructor(
    private readonly shippingMethodsRepository: ShippingMethodsRepository,
    private readonly events: Events,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async get(id: string): Promise<ShippingMethodDto> {
    return this.toDto(found(await this.shippingMethodsRepository.find(id), 'shipping method'));
  }

  async list(query: ShippingMethodQuery): Promise<Page<ShippingMethodDto>> {
    return mapPage(await this.shippingMethodsRepository.list(query), (shippingMethod) => this.toDto(shippingMethod));
  }

  create(values: NewShippingMethodDto): Promise<ShippingMethodDto> {
    return this.unitOfWork.run(async () => {
      assertWeights(values);
      const shippingMethod = await this.shippingMethodsRepository.save({ ...SHIPPING_METHOD_DEFAULTS, ...values });
      this.events.publish(ShippingMethodCreated, { id: shippingMethod.id, changes: valuesOf(shippingMethod, AUDITED) });
      return this.toDto(shippingMethod);
    });
  }

  update(id: string, changes: ShippingMethodChangesDto, expected: ExpectedVersions): Promise<ShippingMethodDto> {
    return this.unitOfWork.run(async () => {
      const shippingMethod = await this.lock(id, expected);
      assertWeights({ ...shippingMethod, ...changes });
      this.events.publish(ShippingMethodUpdated, { id, changes: changesOf(shippingMethod, changes, AUDITED) });
      return this.toDto(await this.shippingMethodsRepository.save(changes, shippingMethod));
    });
  }

  delete(id: string, expected: ExpectedVersions): Promise<void> {
    return this.unitOfWork.run(async () => {
      const shippingMethod = await this.lock(id, expected);
      await this.shippingMethodsRepository.delete(id);
      this.events.publish(ShippingMethodDeleted, { id, changes: valuesOf(shippingMethod, AUDITED, { deleted: true }) });
    });
  }

  private async lock(id: string, expected: ExpectedVersions): Promise<ShippingMethod> {
    const shippingMethod = found(await this.shippingMethodsRepository.findForEdit(id), 'shipping method');
    assertVersion(shippingMethod, expected);
    return shippingMethod;
  }

  private toDto(shippingMethod: ShippingMethod): ShippingMethodDto {
    return { ...shippingMethod, currency: this.settings.store.currency };
  }
}

function assertWeights({ minWeightGrams, maxWeightGrams }: ShippingMethodChangesDto): void {
  if ((minWeightGrams ?? 0) > (maxWeightGrams ?? Infinity))
    throw invalid(fault('maxWeightGrams', 'out_of_range', 'must not be below minWeightGrams'));
}
