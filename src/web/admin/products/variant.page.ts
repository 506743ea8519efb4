import { Injectable } from '@nestjs/common';
import { fault, invalid } from '#core/common/common.errors.js';
import { type Content, type Html, html } from '#core/common/html.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { StockAdjustmentDto, StockCountDto, StockMovementQuery } from '#modules/catalog/stock/stock.dto.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { optionsKey } from '#modules/catalog/variants/options.js';
import { VariantChangesDto, type VariantDto } from '#modules/catalog/variants/variants.dto.js';
import { VariantsService } from '#modules/catalog/variants/variants.service.js';
import { ShortOrderDto } from '#modules/orders/short-orders/short-orders.dto.js';
import { ShortOrdersService } from '#modules/orders/short-orders/short-orders.service.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import { counted } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, columns, facts, link, listing, paragraph, table } from '#web/kit/widgets.js';
import { VARIANT_FIELDS, variantImageField, variantName } from '../catalog-parts.js';

@Injectable()
export class VariantPage {
  constructor(
    private readonly productsService: ProductsService,
    private readonly variantsService: VariantsService,
    private readonly stockService: StockService,
    private readonly shortOrdersService: ShortOrdersService,
    private readonly customFieldCards: CustomFieldCards,
  ) {}

  @WebPage('/admin/variants/:id', 'products:read')
  async show(visit: Visit): Promise<View> {
    const { user, format } = visit;
    const id = visit.id();
    const variant = await this.variantsService.get(id, 'staff');
    const product = await this.productsService.get({ id: variant.productId }, 'staff');
    const back = `/admin/products/${product.id}`;

    const mayEdit = visit.may('products:write');
    const details =
      mayEdit &&
      visit.form({
        submit: 'Save',
        dto: VariantChangesDto,
        values: variant,
        fields: [
          ...VARIANT_FIELDS,
          product.images.length > 0 && variantImageField(product),
          { name: 'backorder', kind: 'checkbox', label: 'Backorders: it can be ordered beyond its stock' },
          { name: 'archived', kind: 'checkbox', label: 'Archived: hidden from customers, and not for sale' },
        ],
        run: async (changes, { expected }) => {
          assertOwnOptions(product, variant, changes.options);
          await this.variantsService.update(user.id, id, changes, expected);
          return 'The variant is saved.';
        },
      });
    const customFields =
      mayEdit &&
      this.customFieldCards.render(visit, {
        owner: 'variant',
        record: variant,
        save: (changes, expected) => this.variantsService.update(user.id, id, changes, expected),
      });
    const remove =
      mayEdit &&
      visit.form({
        submit: 'Delete the variant',
        confirm: 'Its stock ledger goes with it. This cannot be undone.',
        run: () =>
          this.variantsService.delete(id, undefined).then(() => ({ to: back, notice: 'The variant is deleted.' })),
      });
    const ledger = listing(
      visit,
      await this.stockService.list(id, visit.listQuery(StockMovementQuery)),
      [
        [
          'Reason',
          ({ reason, orderId }) =>
            orderId && visit.may('orders:read') ? link(`/admin/orders/${orderId}`, reason) : reason,
        ],
        ['When', (move) => format.time(move.createdAt), 'nowrap'],
        ['Change', ({ delta }) => (delta > 0 ? `+${delta}` : delta), 'number'],
        ['For sale', (move) => move.stock, 'number'],
      ],
      'Nothing has moved yet. Sales and adjustments show here.',
    );
    return {
      title: `${product.name}, ${variantName(variant)}`,
      back: mayEdit ? ['The product', back] : ['Products', '/admin/products'],
      body: columns(
        [details && card('Details', details), customFields, visit.may('stock:read') && card('Stock ledger', ledger)],
        [
          visit.may('stock:read') && [await this.shortOrders(visit, id), card('Stock', await this.stockOf(visit, id))],
          remove && card(undefined, remove),
        ],
      ),
    };
  }

  private async shortOrders(visit: Visit, id: string): Promise<Html | false> {
    const { shortfall, items } = await this.shortOrdersService.of(id);
    const numberOf = ({ orderId, number }: ShortOrderDto): Content =>
      visit.may('orders:read') ? link(`/admin/orders/${orderId}`, `#${number}`) : `#${number}`;
    const orders = table(items, [
      ['Order', numberOf],
      ['Short by', (order) => order.shortQuantity, 'number'],
    ]);
    const summary = paragraph(`Orders hold ${counted(shortfall, 'unit')} more than you have. Older orders come first.`);
    return shortfall > 0 && card('Orders that are short', summary, orders);
  }

  private async stockOf(visit: Visit, id: string): Promise<Html> {
    const { onHand, reserved, stock } = await this.stockService.inventory(id);
    const track = (trackStock: boolean) => (): Promise<string> =>
      this.variantsService
        .update(visit.user.id, id, { trackStock }, undefined)
        .then(() => `Its stock is ${trackStock ? 'now' : 'no longer'} counted.`);
    const mayTrack = visit.may('products:write');
    if (stock === null)
      return html`<p>It is not counted, so it never sells out.</p>
        ${mayTrack && visit.form({ submit: 'Start counting', quiet: true, run: track(true) })}`;
    const adjust =
      visit.may('stock:write') &&
      visit.form({
        submit: 'Adjust the stock',
        dto: StockAdjustmentDto,
        fields: [
          { name: 'delta', label: 'Change', kind: 'integer', hint: 'Such as 12 for a delivery, or -1 for a breakage.' },
          { name: 'reason' },
        ],
        run: async (adjustment) =>
          `The stock is now ${(await this.stockService.adjust(visit.user.id, id, adjustment)).stock}.`,
      });
    const count =
      visit.may('stock:write') &&
      visit.form({
        submit: 'Save the count',
        collapsedLabel: 'Count the stock…',
        dto: StockCountDto,
        fields: [
          {
            name: 'onHand',
            label: 'Units counted',
            kind: 'integer',
            hint: 'All that is in the building, with what is set aside for orders that have not shipped.',
          },
        ],
        run: async (result, { key }) =>
          `The count is saved: ${(await this.stockService.count(visit.user.id, id, result, key)).stock} for sale.`,
      });
    const figures = facts([
      ['On hand', onHand],
      ['Reserved for orders', reserved],
      ['For sale', html`<strong>${stock}</strong>`],
    ]);
    return html`${figures}${adjust}${count}${mayTrack && visit.form({ submit: 'Stop counting', confirm: 'What is left is written off, and it will never sell out.', run: track(false) })}`;
  }
}

/** The API takes variants that are alike, as released. A shopper cannot tell them apart, so the form does not. */
function assertOwnOptions({ variants }: ProductDto, own: VariantDto, options = own.options): void {
  if (optionsKey(options) === optionsKey(own.options)) return;
  if (Object.entries(options).some(([name, value]) => value.includes(', ') && value !== own.options[name]))
    throw invalid(fault('options', 'invalid_format', "must have one value each. List several on the product's page"));
  if (variants.some((other) => optionsKey(other.options) === optionsKey(options)))
    throw invalid(fault('options', 'duplicate', 'must differ from those of the other variants'));
}
