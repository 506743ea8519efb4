import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { pathOf } from '#core/common/shop-paths.js';
import { Settings } from '#core/config/settings.js';
import { OldAddressesService } from '#modules/product-files/old-addresses/old-addresses.service.js';
import { isBackOffice } from '../page.js';

/** Leads from an imported shop's address of a product to its page here. */
@Injectable()
export class OldAddresses {
  constructor(
    private readonly oldAddressesService: OldAddressesService,
    private readonly settings: Settings,
  ) {}

  /** For a request that has found no page. Gives whether it is answered now. */
  async redirect(request: Request, response: Response): Promise<boolean> {
    if (!this.settings.store.storefront || request.method === 'POST' || isBackOffice(request.path)) return false;
    // If the lookup fails, the answer stays a 404.
    const slug = await this.oldAddressesService.findSlug(request.originalUrl).catch(() => null);
    if (slug === null || pathOf('product', slug) === request.path) return false;
    response.redirect(301, pathOf('product', slug));
    return true;
  }
}
