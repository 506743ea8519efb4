import { Injectable } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { decoratedMethods } from '#core/common/decorated-methods.js';
import { HANDLER, type HandlerOptions } from './job.js';

type Method = (payload: unknown) => Promise<void>;

export interface Handler extends HandlerOptions {
  run: Method;
}

/** The decorated methods of all providers. */
@Injectable()
export class JobHandlers {
  private found?: Handler[];

  constructor(
    private readonly discoveryService: DiscoveryService,
    private readonly metadataScanner: MetadataScanner,
  ) {}

  /** Found at first use, not in a lifecycle hook, because commands publish events without starting the app. */
  get all(): Handler[] {
    return (this.found ??= this.discover());
  }

  private discover(): Handler[] {
    const handlers = decoratedMethods<Handler>(this.discoveryService, this.metadataScanner, HANDLER);
    const duplicate = handlers.map(({ job }) => job.name).find((name, index, names) => names.indexOf(name) < index);
    if (duplicate) throw new Error(`Two job handlers are named ${duplicate}.`);
    return handlers;
  }
}
