import { Module } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import express, { type NextFunction, type Request, type Response } from 'express';
import { fileURLToPath } from 'node:url';
import { Theme } from '#core/theme/theme.js';
import { AccountModule } from '#web/account/account.module.js';
import { AdminModule } from '#web/admin/admin.module.js';
import { AdminContentModule } from '#web/admin/content/admin-content.module.js';
import { KitModule } from '#web/kit/kit.module.js';
import { PageRouter } from '#web/kit/page-router.js';
import { API_PATHS } from '#web/kit/page.js';
import { serveAssets } from '#web/kit/theme/serve-assets.js';
import { ShopModule } from '#web/shop/shop.module.js';

@Module({ imports: [KitModule, ShopModule, AccountModule, AdminModule, AdminContentModule] })
export class WebModule {}

/** Serves the pages at every path that is not the API's. */
export function mountPages(app: NestExpressApplication): void {
  const assets = express.static(fileURLToPath(new URL('assets', import.meta.url)), { index: false, redirect: false });
  const pages = express
    .Router()
    .use('/assets', assets)
    .get('/theme/*name', serveAssets(app.get(Theme)))
    .use(app.get(PageRouter).router());
  app.use((request: Request, response: Response, next: NextFunction) => {
    if (API_PATHS.test(request.url)) next();
    else void pages(request, response, next);
  });
}
