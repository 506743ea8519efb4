import { Injectable } from '@nestjs/common';
import { Html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { Theme } from '#core/theme/theme.js';
import { MenusService } from '#modules/content/menus/menus.service.js';
import { DeclaredPages } from '../declared-pages.js';
import { menuOf } from '../menu.js';
import type { ThemePage, View } from '../page.js';
import type { Flash } from '../visit-cookies.js';
import type { Visit } from '../visit.js';
import { Slots } from './slots.js';
import { VisitCarts } from './visit-carts.js';

/** Puts a page into the theme's layout, with what every page shows: the menus, the cart's count and the visitor. */
@Injectable()
export class ShopLayout {
  constructor(
    private readonly theme: Theme,
    private readonly menusService: MenusService,
    private readonly visitCarts: VisitCarts,
    private readonly slots: Slots,
    private readonly declaredPages: DeclaredPages,
    private readonly settings: Settings,
  ) {}

  async render(visit: Visit, shown: View | ThemePage, { notice, warning, secrets }: Flash): Promise<string> {
    const { storefront } = this.settings.store;
    const { caller, request, text } = visit;
    const [navigation, cart, head, footer] = await Promise.all([
      storefront ? this.menusService.navigation() : undefined,
      storefront ? this.visitCarts.findOpen(visit) : undefined,
      this.slots.render('head', visit),
      this.slots.render('footer', visit),
    ]);
    const { template, data = {}, ...page } = 'body' in shown ? asThemePage(shown, visit) : shown;
    const globals = {
      page: { ...page, path: request.path },
      menus: navigation?.menus,
      pages: navigation?.pages,
      customer: caller && { email: caller.email },
      cartUnits: cart?.units ?? 0,
      flash: { notice: notice && text(notice), warning: warning && text(warning), secrets },
    };
    const content = new Html(this.theme.render(template, data, globals));
    const account = !('plain' in shown && shown.plain) && template !== 'pages/error' && this.accountMenu(visit);
    return this.theme.render('layout', { content, account, slots: { head, footer } }, globals);
  }

  private accountMenu(visit: Visit): object | false {
    const { caller, request, text } = visit;
    if (!caller || !/^\/account(\/|$)/.test(request.path)) return false;
    const groups = menuOf(this.declaredPages.all, request.path, caller);
    const links = groups.flatMap((group) => group.links).map((link) => ({ ...link, label: text(link.label) }));
    return { links, signOutFields: visit.hiddenFields('sign-out') };
  }
}

function asThemePage({ title, back, ...view }: View, { text }: Visit): ThemePage {
  const data = { ...view, back: back && { label: text(back[0]), url: back[1] } };
  return { template: 'pages/view', title: text(title), data };
}
