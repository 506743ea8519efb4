import type { Settings } from '#core/config/settings.js';
import type { Locale } from '#core/language/locale.js';
import { textColorOn } from './assets.js';

/** What every template knows as `shop`. It has only what `GET /store` tells a guest. */
export function shopDetails({ store, PUBLIC_URL }: Settings, locale: Locale): object {
  const { name, email, phone, vatId, legalNotice, language, currency, timeZone, color, logoId, address } = store;
  const { storefront, pricesIncludeTax, guestOrders, returnWindowDays } = store;
  return {
    ...{ name, email, phone, vatId, legalNotice, language, currency, timeZone, color },
    ...{ storefront, pricesIncludeTax, guestOrders, returnWindowDays },
    url: PUBLIC_URL,
    textColor: textColorOn(color),
    logoPath: logoId && `/api/v1/store/logo?v=${logoId}`,
    addressLines: address && locale.address(address),
  };
}
