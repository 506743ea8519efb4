import { Injectable } from '@nestjs/common';
import { CategoriesService } from '../categories/categories.service.js';
import { ProductListsService } from '../lists/product-lists.service.js';
import { ProductDto } from '../products/products.dto.js';
import { keyOf, wordsOf } from '../search/words.js';
import { SearchSuggestionsDto, SuggestedProductDto, SuggestionQuery } from './suggestions.dto.js';

/** How many of the best results the completions and categories are taken from. */
const SAMPLE = 20;

@Injectable()
export class SuggestionsService {
  constructor(
    private readonly productListsService: ProductListsService,
    private readonly categoriesService: CategoriesService,
  ) {}

  async suggest({ q, limit }: SuggestionQuery): Promise<SearchSuggestionsDto> {
    const { items } = await this.productListsService.list('public', {
      q,
      sort: 'relevance',
      status: 'active',
      limit: SAMPLE,
    });
    const tree = await this.categoriesService.tree();
    const typed = wordsOf(q).at(-1) ?? '';
    const categories = items
      .flatMap(({ categoryId, categoryIds }) => [categoryId ?? '', ...categoryIds])
      .flatMap((id) => tree.pathTo(id))
      .filter(({ name }) => wordsOf(name).some((word) => word.startsWith(typed)));
    return {
      queries: completionsOf(q, items).slice(0, limit),
      products: items.slice(0, limit).map(toSuggestedProduct),
      categories: [...new Set(categories)].slice(0, limit).map(({ id, slug, name }) => ({ id, slug, name })),
    };
  }
}

/** Completes the last word from the products' names, as they spell it. */
function completionsOf(text: string, products: ProductDto[]): string[] {
  const typed = text.toLowerCase().split(/\s+/);
  const start = keyOf(wordsOf(typed.pop() ?? ''));
  const words = products
    .flatMap(({ name }) => name.toLowerCase().match(/[\p{L}\p{N}](\S*[\p{L}\p{M}\p{N}])?/gu) ?? [])
    .filter((word) => start !== '' && keyOf(wordsOf(word)).startsWith(start));
  return [...new Set(words)].map((word) => [...typed, word].join(' '));
}

function toSuggestedProduct({ id, slug, name, currency, images, variants }: ProductDto): SuggestedProductDto {
  const prices = variants.flatMap(({ currentPrice }) => currentPrice ?? []);
  return { id, slug, name, currency, price: prices.length > 0 ? Math.min(...prices) : null, image: images[0] ?? null };
}
