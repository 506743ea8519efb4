import { Injectable } from '@nestjs/common';
import type { Caller } from '#core/access/caller.js';
import { Settings } from '#core/config/settings.js';
import { mapPage, type Page } from '#core/database/paging/page.dto.js';
import { audienceOf } from '../products/products.service.js';
import { VariantsService } from '../variants/variants.service.js';
import { PastPriceDto, PastPriceQuery, QuantityPricesDto } from './price-lists.dto.js';
import { PriceListsRepository } from './price-lists.repository.js';
import { unitPriceOf } from './unit-price.js';

@Injectable()
export class VariantPricesService {
  constructor(
    private readonly priceListsRepository: PriceListsRepository,
    private readonly variantsService: VariantsService,
    private readonly settings: Settings,
  ) {}

  async byQuantity(caller: Caller | undefined, variantId: string): Promise<QuantityPricesDto> {
    await this.variantsService.get(variantId, audienceOf(caller));
    const [offer] = await this.variantsService.offers([variantId], caller?.id);
    const quantities = [...new Set([1, ...(offer?.listPrices ?? []).map(({ minQuantity }) => minQuantity)])];
    const steps = quantities
      .sort((a, b) => a - b)
      .flatMap((minQuantity) => {
        const price = offer ? unitPriceOf(offer, minQuantity) : null;
        return price === null ? [] : { minQuantity, price };
      });
    const items = steps.filter(({ price }, index) => price !== steps[index - 1]?.price);
    return { currency: this.settings.store.currency, items };
  }

  async history(variantId: string, query: PastPriceQuery): Promise<Page<PastPriceDto>> {
    await this.variantsService.get(variantId, 'staff');
    const page = await this.priceListsRepository.listPastPrices(variantId, query);
    const { currency } = this.settings.store;
    return mapPage(page, ({ price, createdAt }) => ({ price, currency, endedAt: createdAt }));
  }
}
