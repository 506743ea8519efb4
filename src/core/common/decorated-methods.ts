import type { DiscoveryService, MetadataScanner } from '@nestjs/core';

type Method = (...parameters: never[]) => unknown;

/**
 * Finds the methods of all providers that have metadata under `key`. Returns that metadata, with the bound method as
 * `run`.
 */
export function decoratedMethods<Found extends { run: Method }>(
  discovery: DiscoveryService,
  scanner: MetadataScanner,
  key: symbol,
): Found[] {
  const providers = new Set(discovery.getProviders().map(({ instance }) => Object(instance) as Record<string, Method>));
  return [...providers].flatMap((provider) =>
    scanner.getAllMethodNames(Object.getPrototypeOf(provider) as object).flatMap((name) => {
      const method = provider[name];
      const metadata = method && (Reflect.getMetadata(key, method) as object | undefined);
      return method && metadata ? ({ ...metadata, run: method.bind(provider) } as Found) : [];
    }),
  );
}
