import { Injectable } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import { inRouteOrder, PAGE, type PageOptions, type PageResult } from './page.js';
import type { Visit } from './visit.js';

export type DeclaredPage = PageOptions & { run: (visit: Visit) => PageResult | Promise<PageResult> };

/** The pages of all modules. */
@Injectable()
export class DeclaredPages {
  private found?: DeclaredPage[];

  constructor(
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
  ) {}

  /** In the order to match them in. */
  get all(): DeclaredPage[] {
    return (this.found ??= inRouteOrder(
      decoratedMethods<DeclaredPage>(this.discoveryService, this.metadataScanner, PAGE),
    ));
  }
}
