import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ProductEditsService } from '#modules/catalog/edits/product-edits.service.js';
import { ImagesService } from '#modules/catalog/images/images.service.js';
import { TAX_CLASSES } from '#modules/catalog/products/product.entity.js';
import { ProductChangesDto, type ProductDto } from '#modules/catalog/products/products.dto.js';
import { ProductsService } from '#modules/catalog/products/products.service.js';
import { StockService } from '#modules/catalog/stock/stock.service.js';
import { CustomFieldCards } from '#web/kit/custom-field-cards.js';
import type { Field } from '#web/kit/field.js';
import type { Controls } from '#web/kit/form.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Panels } from '#web/kit/panels.js';
import { Visit } from '#web/kit/visit.js';
import { badge, button, card, columns, facts, fieldCard, link, muted, paragraph, table } from '#web/kit/widgets.js';
import { categoryChoices, SEO_FIELDS, variantName } from '../catalog-parts.js';
import { fromJson, fromLines, toJson, toLines } from '../map-text.js';
import { addPictures, MAX_UPLOAD_BYTES, pictureCard, pictureFields, pictureValues, readPictures } from './pictures.js';
import { OPTION_LISTS, placeFields, readOptionLists, TEXT_FIELDS, textCard } from './product-fields.js';
import { type Grid, gridFields, gridTable, gridValues, readGrid } from './variant-grid.js';

const SELLING: Field[] = [
  { name: 'tags', kind: 'list', blank: 'empty', hint: 'With commas between.' },
  { name: 'attributes', kind: 'textarea', blank: 'empty', hint: 'One a line, such as “Material: Cotton, Linen”.' },
  { name: 'taxClass', kind: 'select', choices: TAX_CLASSES },
  { name: 'maxPerOrder', label: 'Maximum per order', kind: 'integer', blank: 'null' },
];

const SEARCH_ENGINES: Field[] = [{ name: 'slug', hint: 'Its name in links.' }, ...SEO_FIELDS];

const RARE: Field[] = [
  { name: 'author', blank: 'null' },
  { name: 'isbn', label: 'ISBN', blank: 'null', halfWidth: true },
  { name: 'publishedOn', blank: 'null', hint: 'Such as 1997 or 1997-06-26.', halfWidth: true },
  {
    name: 'metadata',
    kind: 'textarea',
    blank: 'empty',
    hint: 'For your own programs, as JSON: {"shelf": "B4"}. Customers do not see it.',
  },
];

/** One form holds the product, its pictures and its variants, so that saving a part never loses another. */
@Injectable()
export class ProductPage {
  constructor(
    private readonly productsService: ProductsService,
    private readonly productEditsService: ProductEditsService,
    private readonly stockService: StockService,
    private readonly imagesService: ImagesService,
    private readonly categoriesService: CategoriesService,
    private readonly customFieldCards: CustomFieldCards,
    private readonly panels: Panels,
    private readonly settings: Settings,
  ) {}

  @WebPage('/admin/products/:id', 'products:read', { uploadBytes: MAX_UPLOAD_BYTES })
  async show(visit: Visit): Promise<View> {
    const where = { id: visit.id() };
    const product = await this.productsService.get(where, 'staff');
    const isInShop = this.settings.store.storefront && product.status === 'active';
    const heading: Omit<View, 'body'> = {
      title: product.name,
      back: ['Products', '/admin/products'],
      actions: html`${badge(product.status)}${isInShop && button(`/products/${product.slug}`, 'View in the shop', 'quiet')}`,
    };
    if (!visit.may('products:write')) return { ...heading, body: card('Variants', variantTable(visit, product)) };

    const form = await this.form(visit, product);
    const customFields = this.customFieldCards.render(visit, {
      owner: 'product',
      record: product,
      save: (changes, expected) => this.productsService.update(where, changes, expected),
    });
    const remove = visit.form({
      submit: 'Delete the product',
      confirm: 'Its variants, pictures and stock history go with it. This cannot be undone.',
      run: () =>
        this.productsService
          .delete(where, undefined)
          .then(() => ({ to: '/admin/products', notice: 'The product is deleted.' })),
    });
    const times = facts([
      ['Created', visit.format.time(product.createdAt)],
      ['Changed', visit.format.time(product.updatedAt)],
    ]);
    const panels = await this.panels.render('product', visit, product.id);
    return { ...heading, body: html`${form}${columns([customFields, panels], [card(undefined, times, remove)])}` };
  }

  private async form(visit: Visit, product: ProductDto): Promise<Html> {
    const { id, images, variants } = product;
    const mayCount = visit.may('stock:read') && visit.may('stock:write');
    const grid: Grid = {
      variants,
      onHand: mayCount ? await this.stockService.onHandOf(variants.map((variant) => variant.id)) : undefined,
    };
    const place = await this.placeFields(product);
    const own = [...TEXT_FIELDS, ...place, ...SELLING, ...SEARCH_ENGINES, ...RARE];
    const options = toLines(Object.fromEntries(product.options.map(({ name, values }) => [name, values])));
    const gridHint = muted('Without a price, a variant is not for sale. Without a count, it never sells out.');
    const layout = (controls: Controls): Html =>
      columns(
        [
          textCard(controls),
          pictureCard(images, controls),
          card('Variants', controls(OPTION_LISTS), gridTable(grid, controls), paragraph(gridHint)),
          fieldCard('Book details and metadata', controls(...RARE)),
        ],
        [
          fieldCard(undefined, controls(...place)),
          fieldCard('Selling', controls(...SELLING)),
          fieldCard('Search engines', controls(...SEARCH_ENGINES)),
        ],
      );

    return visit.form({
      submit: 'Save',
      dto: ProductChangesDto,
      values: {
        ...product,
        ...{ options, attributes: toLines(product.attributes), metadata: toJson(product.metadata) },
        ...pictureValues(images),
        ...gridValues(grid),
      },
      fields: [...own, ...pictureFields(images), OPTION_LISTS, ...gridFields(grid)],
      layout,
      prepare: (values) => ({
        ...Object.fromEntries(own.map(({ name }) => [name, values[name]])),
        attributes: fromLines(values.attributes, 'attributes'),
        metadata: fromJson(values.metadata, 'metadata'),
      }),
      run: async (changes, { values, expected, files }) => {
        const edit = {
          changes,
          variants: readGrid(grid, values),
          options: values.options === options ? undefined : readOptionLists(values.options),
          images: readPictures(images, values),
        };
        await this.productEditsService.save(visit.user.id, id, edit, expected);
        const warning = await addPictures(this.imagesService, id, files);
        return { to: visit.url, notice: 'The product is saved.', warning };
      },
    });
  }

  private async placeFields({ categoryIds }: ProductDto): Promise<Field[]> {
    const categories = await categoryChoices(this.categoriesService);
    // Those that it is in come first and in their order, which saving then keeps.
    const choices = [
      ...categoryIds.flatMap((id) => categories.filter(([own]) => own === id)),
      ...categories.filter(([id]) => !categoryIds.includes(id)),
    ];
    const further: Field = { name: 'categoryIds', label: 'Further categories', kind: 'checkboxes', choices };
    return [...placeFields(categories), ...(choices.length > 0 ? [further] : [])];
  }
}

function variantTable(visit: Visit, { variants }: ProductDto): Html {
  return table(variants, [
    [
      'Variant',
      (one) => html`${link(`/admin/variants/${one.id}`, variantName(one))} ${one.archived && badge('archived')}`,
    ],
    ['SKU', (one) => one.sku ?? '–'],
    ['Stock', (one) => one.stock ?? muted('Not counted'), 'number'],
    ['Price', (one) => visit.format.money(one.price), 'number'],
  ]);
}
