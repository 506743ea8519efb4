import { Injectable } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import {
  ListPriceDto,
  NewPriceListDto,
  PriceListChangesDto,
  PriceListDto,
  PriceListQuery,
} from '#modules/catalog/price-lists/price-lists.dto.js';
import { PriceListsService } from '#modules/catalog/price-lists/price-lists.service.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { titleOf } from '#modules/orders/order-text.js';
import { CustomerGroupsService } from '#modules/users/customer-groups/customer-groups.service.js';
import { editorView } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, listing, SEARCH, table } from '#web/kit/widgets.js';
import { ItemPicker } from '../orders/item-picker.js';
import { customerGroupField } from './discount-fields.js';
import { editLink } from './edit-link.js';

const PATH = '/admin/price-lists';

@Injectable()
export class PriceListPages {
  constructor(
    private readonly priceListsService: PriceListsService,
    private readonly variantsService: VariantsService,
    private readonly customerGroupsService: CustomerGroupsService,
    private readonly itemPicker: ItemPicker,
  ) {}

  @WebPage(PATH, 'pricing:read', { menu: ['Pricing', 'Price lists', 14] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.priceListsService.list(visit.listQuery(PriceListQuery, ['q'])),
      [
        ['Name', ({ id, name }) => editLink(visit, `${PATH}/${id}`, name)],
        ['For', ({ customerGroupId }) => (customerGroupId ? 'A customer group' : 'Everyone')],
        ['Starts', ({ startsAt }) => visit.format.time(startsAt)],
        ['Ends', ({ endsAt }) => visit.format.time(endsAt)],
      ],
      'No price lists yet. Create one for a sale, a customer group or larger quantities.',
      [SEARCH],
    );
    const actions = visit.may('pricing:write') && button(`${PATH}/new`, 'New price list');
    return { title: 'Price lists', actions, body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'pricing:write')
  async edit(visit: Visit): Promise<View> {
    const saved = visit.isNew ? undefined : await this.priceListsService.get(visit.id());
    return editorView<PriceListDto, NewPriceListDto, PriceListChangesDto>(visit, {
      noun: 'price list',
      list: ['Price lists', PATH],
      dtos: [NewPriceListDto, PriceListChangesDto],
      fields: [
        { name: 'name' },
        await customerGroupField(this.customerGroupsService, saved?.customerGroupId),
        { name: 'startsAt', label: 'Starts', kind: 'time', blank: 'null', halfWidth: true },
        { name: 'endsAt', label: 'Ends', kind: 'time', blank: 'null', halfWidth: true },
      ],
      prepare: (values) => Promise.resolve(saved ? values : { ...values, prices: [] }),
      service: this.priceListsService,
      titleOf: ({ name }) => name,
      more: async (list) => [
        [card('Prices', await this.prices(visit, list)), card('Add a price', await this.add(visit, list))],
        [],
      ],
    });
  }

  private async prices(visit: Visit, list: PriceListDto): Promise<Html> {
    const offers = await this.variantsService.offers(list.prices.map(({ variantId }) => variantId));
    const titles = new Map(offers.map((offer) => [offer.id, titleOf(offer)]));
    const remove = (price: ListPriceDto): Html =>
      visit.form({
        name: `remove-${price.variantId}-${price.minQuantity}`,
        submit: 'Remove',
        quiet: true,
        run: () => this.save(list, without(list, price)),
      });
    return table(
      list.prices,
      [
        ['Item', ({ variantId }) => titles.get(variantId)],
        ['From units', ({ minQuantity }) => minQuantity, 'number'],
        ['Price', ({ price }) => visit.format.money(price), 'number'],
        ['Action', remove],
      ],
      'No prices yet. Search for an item below.',
    );
  }

  private add(visit: Visit, list: PriceListDto): Promise<Html> {
    return this.itemPicker.search(visit, (variantField) =>
      visit.form({
        submit: 'Add the price',
        dto: ListPriceDto,
        values: { minQuantity: 1 },
        fields: [
          variantField,
          { name: 'price', kind: 'money', halfWidth: true },
          { name: 'minQuantity', label: 'From units', kind: 'integer', halfWidth: true },
        ],
        run: (price) => this.save(list, [...without(list, price), price]),
      }),
    );
  }

  private async save({ id, version }: PriceListDto, prices: ListPriceDto[]): Promise<string> {
    await this.priceListsService.update(
      id,
      validate(PriceListChangesDto, { prices: prices.map((price) => ({ ...price })) }),
      [version],
    );
    return 'The prices are saved.';
  }
}

function without({ prices }: PriceListDto, { variantId, minQuantity }: ListPriceDto): ListPriceDto[] {
  return prices.filter((price) => price.variantId !== variantId || price.minQuantity !== minQuantity);
}
