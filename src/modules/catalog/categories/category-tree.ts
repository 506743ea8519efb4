import { Category } from './category.entity.js';

export type CategoryNode = Pick<Category, 'id' | 'slug' | 'name' | 'parentId'>;

/** All categories, for questions about what is above or below one. */
export class CategoryTree {
  private readonly byId: Map<string, CategoryNode>;
  private readonly children = new Map<string | null, CategoryNode[]>();

  /** Siblings keep the order that they are given in. */
  constructor(nodes: CategoryNode[]) {
    this.byId = new Map(nodes.map((node) => [node.id, node]));
    for (const node of nodes)
      if (!this.children.get(node.parentId)?.push(node)) this.children.set(node.parentId, [node]);
  }

  /** As in a menu: each category is followed by those below it. */
  get all(): CategoryNode[] {
    const all: CategoryNode[] = [];
    const waiting = this.children.get(null)?.toReversed() ?? [];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      all.push(node);
      waiting.push(...(this.children.get(node.id)?.toReversed() ?? []));
    }
    return all;
  }

  /** With `null`, those at the top. */
  childrenOf(id: string | null): CategoryNode[] {
    return this.children.get(id) ?? [];
  }

  withDescendants(ids: string[]): string[] {
    const found = new Set(ids);
    for (const id of found) for (const child of this.children.get(id) ?? []) found.add(child.id);
    return [...found];
  }

  /** From the top down to the category itself. */
  pathTo(id: string): CategoryNode[] {
    const path: CategoryNode[] = [];
    for (let node = this.byId.get(id); node; node = this.byId.get(node.parentId ?? '')) path.unshift(node);
    return path;
  }
}
