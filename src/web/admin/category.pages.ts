import { Injectable } from '@nestjs/common';
import { Html, html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import {
  CategoryChangesDto,
  CategoryDto,
  CategoryQuery,
  NewCategoryDto,
} from '#modules/catalog/categories/categories.dto.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { ImageUploadDto, MAX_IMAGE_BYTES } from '#modules/catalog/images/images.dto.js';
import { ImagesService } from '#modules/catalog/images/images.service.js';
import { editorView, slugField } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, link, listing, SEARCH } from '#web/kit/widgets.js';
import { categoryChoices, IMAGE_ALT, IMAGE_FILE, imageSource, SEO_FIELDS } from './catalog-parts.js';
import { addEach } from './products/pictures.js';

const PATH = '/admin/categories';

@Injectable()
export class CategoryPages {
  constructor(
    private readonly categoriesService: CategoriesService,
    private readonly imagesService: ImagesService,
  ) {}

  @WebPage(PATH, 'products:write', { menu: ['Catalogue', 'Categories', 20] })
  async list(visit: Visit): Promise<View> {
    const paths = new Map(await categoryChoices(this.categoriesService));
    const list = listing(
      visit,
      await this.categoriesService.list(visit.listQuery(CategoryQuery, ['q'])),
      [
        ['Name', ({ id, name }) => link(`${PATH}/${id}`, name)],
        ['Slug', ({ slug }) => slug],
        ['Parent', ({ parentId }) => paths.get(parentId ?? '') ?? '–'],
        [
          'Products',
          ({ id }) => visit.may('products:read') && link(`/admin/products?category=${id}`, 'Show'),
          'number',
        ],
      ],
      'No categories yet. Create one to group your products.',
      [SEARCH],
    );
    return { title: 'Categories', actions: button(`${PATH}/new`, 'New category'), body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'products:write', { uploadBytes: MAX_IMAGE_BYTES })
  async edit(visit: Visit): Promise<View> {
    const own = visit.isNew ? [] : await this.categoriesService.subtree({ id: visit.id() });
    const parents = (await categoryChoices(this.categoriesService)).filter(([id]) => !own.includes(id));
    return editorView(visit, {
      noun: 'category',
      list: ['Categories', PATH],
      dtos: [NewCategoryDto, CategoryChangesDto],
      fields: [
        { name: 'name' },
        slugField(visit),
        { name: 'description', kind: 'textarea', blank: 'empty' },
        {
          name: 'parentId',
          label: 'Parent',
          kind: 'select',
          blank: 'null',
          choices: [['', 'None'], ...parents],
          halfWidth: true,
        },
        { name: 'position', kind: 'integer', blank: 'omit', halfWidth: true, hint: 'Lower comes first.' },
        ...SEO_FIELDS,
        { ...IMAGE_FILE, label: 'New picture', blank: 'omit' },
        { ...IMAGE_ALT, hint: 'What the new picture shows, for those who cannot see it.' },
      ],
      prepare: ({ alt, ...category }) => {
        validate(ImageUploadDto, { alt });
        return Promise.resolve(category);
      },
      afterSave: (id, { files, values }) =>
        addEach(files.slice(0, 1), (bytes) => this.imagesService.uploadForCategory({ id }, bytes, String(values.alt))),
      service: {
        get: (id) => this.categoriesService.get({ id }),
        create: (category) => this.categoriesService.create(category),
        update: (id, changes, expected) => this.categoriesService.update({ id }, changes, expected),
        delete: (id, expected) => this.categoriesService.delete({ id }, expected),
      },
      titleOf: ({ name }) => name,
      more: (category) => Promise.resolve([[], this.imageCards(visit, category)]),
    });
  }

  private imageCards(visit: Visit, { id, image }: CategoryDto): Html[] {
    if (!image) return [];
    const remove = visit.form({
      submit: 'Remove',
      confirm: 'This cannot be undone.',
      run: () => this.categoriesService.setImage({ id }, null).then(() => 'The image is removed.'),
    });
    return [card('Picture', html`<img class="logo" src="${imageSource(image)}" alt="${image.alt}" />`, remove)];
  }
}
