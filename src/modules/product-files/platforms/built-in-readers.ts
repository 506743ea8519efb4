import { BigCommerceReader } from './bigcommerce.reader.js';
import { EtsyReader } from './etsy.reader.js';
import { MagentoReader } from './magento.reader.js';
import { PrestaShopReader } from './prestashop.reader.js';
import { SquareReader } from './square.reader.js';
import { SquarespaceReader } from './squarespace.reader.js';
import { VendureReader } from './vendure.reader.js';
import { WixReader } from './wix.reader.js';

/** BigCommerce is told by its cells too, so it goes before those that a leftover column is enough for. */
export const BUILT_IN_READERS = [
  ...[BigCommerceReader, WixReader, SquarespaceReader, SquareReader, EtsyReader],
  ...[MagentoReader, PrestaShopReader, VendureReader],
];
