import { Injectable } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { HANDLER, type Handling } from './job.js';

type Method = (payload: unknown) => Promise<void>;

export interface Handler extends Handling {
  run: Method;
}

/** The decorated methods of all providers. */
@Injectable()
export class JobHandlers {
  private found?: Handler[];

  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
  ) {}

  /** Found at first use, not in a lifecycle hook, because commands publish events without starting the app. */
  get all(): Handler[] {
    return (this.found ??= this.discover());
  }

  private discover(): Handler[] {
    const providers = new Set(
      this.discovery.getProviders().map(({ instance }) => Object(instance) as Record<string, Method>),
    );
    const handlers = [...providers].flatMap((provider) =>
      this.scanner.getAllMethodNames(Object.getPrototypeOf(provider) as object).flatMap((name) => {
        const method = provider[name];
        const handling = method && (Reflect.getMetadata(HANDLER, method) as Handling | undefined);
        return method && handling ? { ...handling, run: method.bind(provider) } : [];
      }),
    );
    const twin = handlers.map(({ job }) => job.name).find((name, index, names) => names.indexOf(name) < index);
    if (twin) throw new Error(`Two job handlers are named ${twin}.`);
    return handlers;
  }
}
