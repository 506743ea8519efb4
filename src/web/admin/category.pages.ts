import { Injectable } from '@nestjs/common';
import { CategoryChangesDto, CategoryQuery, NewCategoryDto } from '#modules/catalog/categories/categories.dto.js';
import { CategoriesService } from '#modules/catalog/categories/categories.service.js';
import { editorView, slugField } from '#web/kit/editor.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, link, listing, SEARCH } from '#web/kit/widgets.js';

const PATH = '/admin/categories';

@Injectable()
export class CategoryPages {
  constructor(private readonly categoriesService: CategoriesService) {}

  @WebPage(PATH, 'editor', { menu: ['Catalogue', 'Categories', 20] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.categoriesService.list(visit.listQuery(CategoryQuery, ['q'])),
      [
        ['Name', ({ id, name }) => link(`${PATH}/${id}`, name)],
        ['Slug', ({ slug }) => slug],
        ['Products', ({ id }) => link(`/admin/products?category=${id}`, 'Show'), 'number'],
      ],
      'No categories yet. Create one to group your products.',
      [SEARCH],
    );
    return { title: 'Categories', actions: button(`${PATH}/new`, 'New category'), body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'editor')
  edit(visit: Visit): Promise<View> {
    return editorView(visit, {
      noun: 'category',
      list: ['Categories', PATH],
      dtos: [NewCategoryDto, CategoryChangesDto],
      fields: [{ name: 'name' }, slugField(visit), { name: 'description', kind: 'textarea', blank: 'empty' }],
      service: {
        get: (id) => this.categoriesService.get({ id }),
        create: (category) => this.categoriesService.create(category),
        update: (id, changes, expected) => this.categoriesService.update({ id }, changes, expected),
        delete: (id, expected) => this.categoriesService.delete({ id }, expected),
      },
      titleOf: ({ name }) => name,
    });
  }
}
