import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { IdempotencyModule } from '#core/http/idempotency/idempotency.module.js';
import { AuthModule } from '#modules/auth/auth.module.js';
import { Cookies } from './cookies.js';
import { CustomFieldCards } from './custom-field-cards.js';
import { PageRouter } from './page-router.js';
import { Panels } from './panels.js';
import { VisitCookies } from './visit-cookies.js';

/** Serves every `@WebPage` and `@WebPanel` of the application, in whichever module it is declared. */
@Module({
  imports: [AuthModule, DiscoveryModule, IdempotencyModule],
  providers: [PageRouter, Panels, CustomFieldCards, VisitCookies, Cookies],
  exports: [Panels, CustomFieldCards],
})
export class KitModule {}
