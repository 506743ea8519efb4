import { Injectable } from '@nestjs/common';
import { Settings } from '#core/config/settings.js';
import { together } from '#core/database/together.js';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { CategoriesService } from '../categories/categories.service.js';
import { CategoryWords } from './category-words.js';
import { Ranking, type Strictness } from './ranking.js';
import { ParsedQuery } from './readings.js';
import { type Match, SearchRepository, type SearchScope } from './search.repository.js';
import type { TsQuery } from './tsquery.js';

/** The most products that a search ranks. Each word adds to the work, so a query of over four words ranks fewer. */
export const MAX_RANKED = 2500;

export interface Ranked {
  /** In no order. */
  matches: Match[];
  /** Whether more products matched than were ranked. */
  capped: boolean;
}

/** Ranked search. docs/search.md explains the steps. */
@Injectable()
export class SearchService {
  constructor(
    private readonly searchRepository: SearchRepository,
    private readonly categoriesService: CategoriesService,
    private readonly settings: Settings,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  rank(text: string, scope: SearchScope): Promise<Ranked> {
    return this.unitOfWork.run(async () => {
      const plan = scope.filter?.categoryIds?.length === 0 ? undefined : await this.plan(text, scope.status);
      if (!plan) return { matches: [], capped: false };
      const limit = Math.floor(MAX_RANKED * Math.min(1, 4 / plan.ranking.rules.length));
      const matches = await this.searchRepository.rank(text, plan.ranking, plan.strictness, scope, limit);

      return { matches, capped: matches.length === limit };
    });
  }

  /** The queries that together find all that `rank` would, however many they are. */
  async searches(text: string, status: SearchScope['status']): Promise<TsQuery[]> {
    const plan = await this.unitOfWork.run(() => this.plan(text, status));
    return plan?.strictness.tiers.slice(-2).filter(Boolean) ?? [];
  }

  /** Only products of this status decide how forgiving the search is, so that a draft changes no guest's results. */
  private async plan(
    text: string,
    status: SearchScope['status'],
  ): Promise<{ ranking: Ranking; strictness: Strictness } | undefined> {
    const query = new ParsedQuery(text, this.settings.store.language);
    if (query.words.length === 0) return undefined;
    const [, [vocabulary, tree]] = await together(
      this.searchRepository.configure(),
      together(this.searchRepository.vocabulary(query.guesses, query.misspellable), this.categoriesService.tree()),
    );
    const categories = new CategoryWords(tree);
    const words = query.read(categories.addedTo(vocabulary));
    const ranking = new Ranking(query, words, (reading) => categories.idsOf(reading));
    for (const strictness of ranking.strictnesses) {
      for (const test of strictness.tests.filter(Boolean))
        if (await this.searchRepository.hasMatch(test, status)) return { ranking, strictness };
    }
    return undefined;
  }
}
