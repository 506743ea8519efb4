import { loadSettings } from '#core/config/load-settings.js';
import { SetupService } from '#modules/setup/setup.service.js';
import { withApp } from './with-app.js';

export async function seed(): Promise<void> {
  const added = await withApp(loadSettings(), (app) => app.get(SetupService).seed());
  console.log(added > 0 ? `Added ${added} demo products.` : 'The store has products already, so none were added.');
}
