import type { DiscoveryService, MetadataScanner } from '@nestjs/core';

type Method = (...parameters: never[]) => unknown;

/** The methods of all providers that carry metadata under `key`, each bound and beside that metadata. */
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
