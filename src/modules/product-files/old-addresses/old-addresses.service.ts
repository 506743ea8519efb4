import { Injectable } from '@nestjs/common';
import { OldAddressesRepository } from './old-addresses.repository.js';
import { candidatesOf, oldPathOf } from './old-paths.js';

/** Keeps the links to an imported shop's products working. */
@Injectable()
export class OldAddressesService {
  constructor(private readonly oldAddressesRepository: OldAddressesRepository) {}

  /** The present slug of the active product that the old shop served at this path, which may be encoded and have a query. */
  async findSlug(requestPath: string): Promise<string | null> {
    const path = oldPathOf(requestPath);
    if (!path) return null;
    // Shopify's handles are our slugs, so only those that had to change are stored.
    const handle = /\/products\/([^/]+)$/.exec(path)?.[1] ?? null;
    return (await this.oldAddressesRepository.findSlug(candidatesOf(path), handle)) ?? null;
  }
}
