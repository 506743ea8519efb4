import { Injectable } from '@nestjs/common';
import { NotFound } from '#core/common/common.errors.js';
import { html } from '#core/common/html.js';
import { UUID } from '#core/common/slug.js';
import { screenInput } from '#core/validation/screen-input.js';
import { validate } from '#core/validation/validate.js';
import { ProductEditsService } from '#modules/catalog/edits/product-edits.service.js';
import { StockCountDto } from '#modules/catalog/stock/stock.dto.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { type Offer, VariantsService } from '#modules/catalog/variants/variants.service.js';
import { titleOf } from '#modules/orders/order-text.js';
import type { Field, FormInput } from '#web/kit/field.js';
import { counted } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, muted, table } from '#web/kit/widgets.js';
import { previewOf } from '../preview.js';

const FORM = 'count';
const nameOf = (id: string): string => `${id}.onHand`;

const SCAN: Field = {
  name: 'code',
  label: 'Barcode or SKU',
  blank: 'omit',
  draftButton: 'Add',
  hint: 'Each scan counts one unit. Or scan one, and type the number in its row.',
};

/** A scanner types a code and presses Enter, which adds a unit to the list. Nothing is stored until the list is saved. */
@Injectable()
export class StockCountPage {
  constructor(
    private readonly variantsService: VariantsService,
    private readonly stockService: StockService,
    private readonly productEditsService: ProductEditsService,
  ) {}

  @WebPage('/admin/stock-count', 'stock:write', { menu: ['Catalogue', 'Stock count', 25] })
  async show(visit: Visit): Promise<View> {
    const draft = visit.draftOf(FORM);
    const scanned = draft?._draft ? await previewOf(visit, FORM, true, (typed) => this.scan(typed)) : undefined;
    const listed = Object.keys(draft ?? {}).map((name) => name.replace(/\.onHand$/, ''));
    const ids = [...new Set([scanned ?? '', ...listed])].filter((id) => UUID.test(id));
    const rows = (await this.variantsService.offers(ids)).sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
    const onHand = await this.stockService.onHandOf(ids);
    const fieldOf = (row: Offer): Field => ({
      name: nameOf(row.id),
      label: `Count of ${titleOf(row)}`,
      kind: 'integer',
      blank: 'omit',
      hideLabel: true,
    });

    const body = visit.form({
      name: FORM,
      submit: 'Save the count',
      fields: [SCAN, ...rows.map(fieldOf)],
      layout: (controls) => {
        const list = table(
          rows,
          [
            ['Item', (row) => html`${titleOf(row)} ${muted(row.sku)}`],
            ['On record', ({ id }) => onHand.get(id), 'number'],
            ['Counted', ({ id }) => controls(nameOf(id))],
          ],
          'Scan the first item. Count all that is in the building, with what is set aside for orders.',
        );
        return card(undefined, html`<div data-scanner>${controls(SCAN)}</div>`, html`<div id="scanned">${list}</div>`);
      },
      run: async (_, { values }) => {
        const counts = rows
          .filter(({ id }) => nameOf(id) in values)
          .map(({ id }) => ({
            id,
            onHand: validate(StockCountDto, { onHand: values[nameOf(id)] }, { prefix: `${id}.` }).onHand,
          }));
        if (counts.length === 0) throw NotFound.at('code', 'Scan an item first.');
        await this.productEditsService.count(visit.user.id, counts);
        return `The count of ${counted(counts.length, 'item')} is saved.`;
      },
    });
    return { title: 'Stock count', body };
  }

  /** Adds one unit to the draft, and gives its variant's id. The field is emptied either way, for the next scan. */
  private async scan(typed: FormInput): Promise<string | undefined> {
    const code = typed.code?.[0]?.trim();
    typed.code = [''];
    if (!code) return undefined;
    screenInput({ code });
    const [variant, other] = await this.variantsService.findByCode(code);
    if (!variant) throw NotFound.at('code', `No item has the barcode or SKU ${code}.`);
    if (other) throw NotFound.at('code', `Several items have the code ${code}. Type a SKU that only one has.`);
    if (variant.stock === null)
      throw NotFound.at('code', `The stock of ${code} is not counted. Give it a count on its product's page first.`);
    typed[nameOf(variant.id)] = [String((Number(typed[nameOf(variant.id)]?.[0]) || 0) + 1)];
    return variant.id;
  }
}
