import { Injectable } from '@nestjs/common';
import { UnitOfWork } from '#core/database/unit-of-work.js';
import { Broadcast, type Listener, type Topic } from '#core/messaging/events/broadcast.js';
import { type EventKind, OnPublish } from '#core/messaging/events/event.js';
import { CategoryCreated, CategoryDeleted, CategoryUpdated } from '#modules/catalog/catalog.events.js';
import { CategoryTree } from '#modules/catalog/categories/category-tree.js';
import { PostCreated, PostDeleted, PostUpdated } from '#modules/posts/posts.events.js';
import { ProductsImported } from '#modules/product-files/product-files.events.js';
import * as content from '../content.events.js';
import { MenusRepository, type MenuSources } from './menus.repository.js';

const CHANGES: Topic<null> = { name: 'menus' };
/** A message can be lost without a sign, as when its sender dies just after the commit. */
const KEPT_MS = 5000;

const EVENTS: EventKind<object>[] = [
  ...[CategoryCreated, CategoryUpdated, CategoryDeleted, ProductsImported],
  ...[PostCreated, PostUpdated, PostDeleted, ...Object.values(content)],
];

type Sources = Omit<MenuSources, 'categories'> & { categories: CategoryTree };

/** Every page of the shop shows the menus, so each process keeps what they are made of until that changes. */
@Injectable()
export class MenuSourcesService {
  private kept?: { sources: Promise<Sources>; until: number };
  private readonly forget = (): void => (this.kept = undefined);
  private readonly listener: Listener<null> = { onMessage: this.forget, onDisconnect: this.forget };

  constructor(
    private readonly menusRepository: MenusRepository,
    private readonly broadcast: Broadcast,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  get(): Promise<Sources> {
    if (this.kept && this.kept.until > performance.now()) return this.kept.sources;
    const sources = this.read();
    sources.catch(this.forget);
    this.kept = { sources, until: performance.now() + KEPT_MS };
    return sources;
  }

  @OnPublish('menus.forget', ...EVENTS)
  onChange(): void {
    this.broadcast.send(CHANGES, null);
    this.unitOfWork.afterCommit(this.forget);
  }

  private async read(): Promise<Sources> {
    // Listening comes first, so that no change falls between the two.
    await this.broadcast.listen(CHANGES, this.listener).catch(() => undefined);
    const { categories, ...sources } = await this.menusRepository.sources();
    return { ...sources, categories: new CategoryTree(categories) };
  }
}
