import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { BUILT_IN_READERS } from './built-in-readers.js';
import { formatsAmong, type RegisteredFormat } from './import-format.js';

/** The formats that have no `ProductReader`. */
const LABELS = new Map([
  ['shopify', 'Shopify'],
  ['woocommerce', 'WooCommerce'],
  ['list', 'A plain list'],
  ['update', 'Prices and stock by SKU'],
]);

/** The classes that are declared with `@ImportFormat`: those of the store's plugins, and then its own. */
@Injectable()
export class ImportFormats implements OnModuleInit {
  private registered?: RegisteredFormat[];

  constructor(private readonly discoveryService: DiscoveryService) {}

  /** Two formats of one name stop the start. */
  onModuleInit(): void {
    this.registered ??= this.discover();
  }

  get all(): RegisteredFormat[] {
    return (this.registered ??= this.discover());
  }

  /** A format whose plugin was removed goes by its name. */
  labelOf(name: string): string {
    return LABELS.get(name) ?? this.all.find((format) => format.name === name)?.label ?? name;
  }

  private discover(): RegisteredFormat[] {
    const formats = formatsAmong([
      ...new Set(this.discoveryService.getProviders().map(({ instance }) => Object(instance) as object)),
    ]);
    const names = [...LABELS.keys(), ...formats.map(({ name }) => name)];
    const repeated = names.find((name, index) => names.indexOf(name) < index);
    if (repeated) throw new Error(`Two import formats are named ${repeated}.`);
    const rank = ({ reader }: RegisteredFormat): number =>
      BUILT_IN_READERS.findIndex((type) => reader.constructor === type);
    return formats.sort((a, b) => rank(a) - rank(b));
  }
}
