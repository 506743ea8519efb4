import type pg from 'pg';
import { regionId } from '#core/common/regions.js';
import type { Settings } from '#core/config/settings.js';
import type { StoreSettings } from '#core/config/store-settings.js';
import { failure, type Finding, warning } from './finding.js';

const REAL_CURRENCY =
  'SELECT currency FROM orders o WHERE NOT EXISTS (SELECT FROM demo_records WHERE id = o.id) LIMIT 1';

/** What the shopkeeper has set in the back office, with the environment's values on top. */
export async function checkStore(client: pg.Client, settings: Settings): Promise<Finding[]> {
  const { rows } = await client.query<{ settings: Partial<StoreSettings>; currency: string | null }>(
    `SELECT settings, (${REAL_CURRENCY}) FROM store`,
  );
  const { paymentInstructions } = settings.storeWith(rows[0]?.settings ?? {});
  const [used, given] = [rows[0]?.currency, settings.storeVariables.currency];

  const twins = await twinTaxRates(client);

  return [
    twins.length > 0 &&
      warning(
        'tax',
        `Several rates are for one place and class: ${twins.join(', ')}. Keep one of each at /admin/tax-rates.`,
      ),
    !settings.STRIPE_SECRET_KEY &&
      !paymentInstructions &&
      warning(
        'settings',
        'Customers are not told how to pay. Enter your bank details at /admin/settings, or switch Stripe on.',
      ),
    used &&
      given &&
      used !== given &&
      failure('currency', `The orders are in ${used}. Remove STORE_CURRENCY, or set it to ${used}.`),
  ].filter((finding) => typeof finding === 'object' && finding !== null);
}

/** Release 0.1.0 took `NY`, `US-NY` and `New York` for three regions. */
async function twinTaxRates(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ country: string; region: string; tax_class: string }>(
    `SELECT country, region, tax_class FROM tax_rates WHERE region IS NOT NULL AND postal_codes = '{}'`,
  );
  const places = rows.map(
    ({ country, region, tax_class }) => `${regionId(country, region)} (${country}, ${tax_class})`,
  );
  return [...new Set(places.filter((place, index) => places.indexOf(place) < index))];
}
