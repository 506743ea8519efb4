import { Injectable, SetMetadata } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import { type Content, type Html, html } from '#core/common/html.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import type { Visit } from '../visit.js';

const SLOT = Symbol('slot');

/** The places in the theme that plugins can add to. */
export type SlotName = 'head' | 'footer' | 'home' | 'category' | 'product' | 'cart' | 'checkout' | 'order';

interface Slot {
  name: SlotName;
  run: (visit: Visit, id: string | undefined) => Content | Promise<Content>;
}

/**
 * Adds the method's HTML to a place in the shop's pages. It gets the Visit, and the id of the page's category, product,
 * cart or order. It must only read, and may show forms, except in `head` and `footer`. If it throws, the error is logged
 * and the page is shown without it.
 *
 * @example
 * ```ts
 * @ThemeSlot('product')
 * async stars(visit: Visit, productId: string): Promise<Html> {
 *   return html`<p>${await this.reviewsService.count(productId)} reviews</p>`;
 * }
 * ```
 */
export function ThemeSlot(name: SlotName): MethodDecorator {
  return SetMetadata(SLOT, { name });
}

/** Renders the methods that carry `@ThemeSlot()`. */
@Injectable()
export class Slots {
  private slots?: Slot[];

  constructor(
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
    private readonly logger: Logger,
  ) {}

  async render(name: SlotName, visit: Visit, id?: string): Promise<Html> {
    this.slots ??= decoratedMethods<Slot>(this.discoveryService, this.metadataScanner, SLOT);
    const contents: Content[] = [];
    for (const [index, slot] of this.slots.entries()) {
      if (slot.name !== name) continue;
      try {
        contents.push(await visit.withFormPrefix(`slot-${index}-`, async () => slot.run(visit, id)));
      } catch (error) {
        this.logger.error('a theme slot failed', { slot: name, ...errorFields(error) });
      }
    }
    return html`${contents}`;
  }
}
