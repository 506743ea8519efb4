import { Module } from '@nestjs/common';
import { ContentModule } from '#modules/content/content.module.js';
import { WithdrawalsModule } from '#modules/withdrawals/withdrawals.module.js';
import { MenuPage } from './menu.page.js';
import { PagePages } from './page.pages.js';
import { WithdrawalListPage } from './withdrawal.page.js';

/** The back office's pages for the storefront. */
@Module({ imports: [ContentModule, WithdrawalsModule], providers: [PagePages, MenuPage, WithdrawalListPage] })
export class AdminContentModule {}
