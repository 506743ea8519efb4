import { CategoryTree } from '../categories/category-tree.js';
import type { Reading, Vocabulary } from './readings.js';
import { isSpelled, termsOf, wordGroups } from './words.js';

/** The words of the categories' names. They are read for each search, so no edit of a category touches the index. */
export class CategoryWords {
  private readonly idsByWord = new Map<string, string[]>();
  private readonly found = new Map<Reading, string[]>();

  constructor(private readonly tree: CategoryTree) {
    for (const { id, name } of tree.all) {
      for (const word of new Set(termsOf(wordGroups(name), true))) {
        if (!this.idsByWord.get(word)?.push(id)) this.idsByWord.set(word, [id]);
      }
    }
  }

  addedTo({ known, similar, synonyms }: Vocabulary): Vocabulary {
    const words = [...this.idsByWord.keys()].filter(isSpelled);
    return {
      known: new Set([...known, ...words]),
      similar: new Map([...similar].map(([typed, others]) => [typed, [...others, ...words]])),
      synonyms,
    };
  }

  /** The categories whose name has the reading's words, and all below them. */
  idsOf(reading: Reading): string[] {
    const ids = this.found.get(reading) ?? this.tree.withDescendants(this.named(reading));
    this.found.set(reading, ids);
    return ids;
  }

  private named({ kind, words: [first = '', ...rest] }: Reading): string[] {
    if (kind === 'prefix') return [...this.idsByWord].flatMap(([word, ids]) => (word.startsWith(first) ? ids : []));
    return (this.idsByWord.get(first) ?? []).filter((id) =>
      rest.every((word) => this.idsByWord.get(word)?.includes(id)),
    );
  }
}
