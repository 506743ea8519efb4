import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { type SearchMissDto, SearchMissQuery } from '#modules/catalog/search-misses/search-misses.dto.js';
import { SearchMissesService } from '#modules/catalog/search-misses/search-misses.service.js';
import { NewSynonymDto, SynonymChangesDto, SynonymQuery } from '#modules/catalog/synonyms/synonyms.dto.js';
import { SynonymsService } from '#modules/catalog/synonyms/synonyms.service.js';
import { editorView } from '#web/kit/editor.js';
import { counted } from '#web/kit/format.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, card, link, listing, type TableColumn } from '#web/kit/widgets.js';

const PATH = '/admin/synonyms';

/** What shoppers searched for in vain, and the synonyms that mend it. */
@Injectable()
export class SynonymPages {
  constructor(
    private readonly synonymsService: SynonymsService,
    private readonly searchMissesService: SearchMissesService,
  ) {}

  @WebPage(PATH, 'products:read', { menu: ['Catalogue', 'Synonyms', 35] })
  async list(visit: Visit): Promise<View> {
    const mayWrite = visit.may('products:write');
    const list = listing(
      visit,
      await this.synonymsService.list(visit.listQuery(SynonymQuery)),
      [['Words', ({ id, words }) => (mayWrite ? link(`${PATH}/${id}`, words.join(', ')) : words.join(', '))]],
      'No synonyms yet. With “mug, cup”, a shopper who searches for either finds both.',
    );
    const actions = [
      button(`${PATH}/missed`, 'Searches without results', 'quiet'),
      mayWrite && button(`${PATH}/new`, 'New synonym'),
    ];
    return { title: 'Synonyms', actions: html`${actions}`, body: card(undefined, list) };
  }

  @WebPage(`${PATH}/missed`, 'products:read')
  async missed(visit: Visit): Promise<View> {
    const dismiss = ({ id }: SearchMissDto): Html =>
      visit.form({
        name: `dismiss-${id}`,
        submit: 'Dismiss',
        quiet: true,
        run: () => this.searchMissesService.delete(id).then(() => 'The search is off the list.'),
      });
    const actions: TableColumn<SearchMissDto>[] = [
      ['Synonym', ({ query }) => link(`${PATH}/new?word=${encodeURIComponent(query)}`, 'Add a synonym')],
      ['Action', dismiss, 'number'],
    ];
    const list = listing(
      visit,
      await this.searchMissesService.list(visit.listQuery(SearchMissQuery)),
      [
        ['Search', ({ query }) => query],
        ['How often', ({ count }) => counted(count, 'time'), 'nowrap'],
        ['Last', ({ lastSearchedAt }) => visit.format.time(lastSearchedAt), 'nowrap'],
        ...(visit.may('products:write') ? actions : []),
      ],
      'Every search of a shopper has found something.',
    );
    return { title: 'Searches without results', back: ['Synonyms', PATH], body: card(undefined, list) };
  }

  @WebPage(`${PATH}/:id`, 'products:write')
  edit(visit: Visit): Promise<View> {
    return editorView(visit, {
      noun: 'synonym',
      list: ['Synonyms', PATH],
      dtos: [NewSynonymDto, SynonymChangesDto],
      defaults: { words: [visit.param('word') ?? ''] },
      fields: [{ name: 'words', kind: 'list', hint: 'At least two that mean the same, such as “mug, cup”.' }],
      service: this.synonymsService,
      titleOf: ({ words }) => words.join(', '),
    });
  }
}
