import { loadSettings } from '#core/config/load-settings.js';
import { keyCheckOf } from '#operations/archive.js';
import { restore } from '#operations/restore.js';
import { contentsOf } from './backup.js';
import { loadConfig } from './project/load-config.js';

export async function restoreFrom(path: string, { withoutSecrets }: { withoutSecrets?: boolean }): Promise<void> {
  const settings = loadSettings();
  const { migrations } = await loadConfig(settings);
  const manifest = await restore(settings, path, { withoutSecrets, migrations });
  console.log(`Restored ${contentsOf(manifest)}, as of ${manifest.createdAt}.`);
  if (manifest.keyCheck !== keyCheckOf(settings))
    console.log("Second factors are removed. Replace each webhook's secret, then switch it on again.");
}
