import { loadSettings } from '#core/config/load-settings.js';
import { SetupService } from '#modules/setup/setup.service.js';
import { MAX_DEMO_PRODUCTS } from '#modules/store/demo/demo-store.js';
import { withApp } from './with-app.js';

export async function seed(countText?: string): Promise<void> {
  const count = countText === undefined ? undefined : Number(countText);
  if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= MAX_DEMO_PRODUCTS))
    throw new Error(`The count must be a whole number from 1 to ${MAX_DEMO_PRODUCTS}.`);
  const added = await withApp(loadSettings(), (app) => app.get(SetupService).seed(count));
  console.log(added > 0 ? `Added ${added} demo products.` : 'The store has products already, so none were added.');
}
