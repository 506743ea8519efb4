import cluster from 'node:cluster';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { readEnvFile } from '#core/config/load-settings.js';
import { Settings } from '#core/config/settings.js';
import type { Config } from '../../config.js';
import { build, CONFIG_BUILD, CONFIG_SOURCE, needsBuild } from './build.js';

/** The config of the project in the current folder, or an empty one where there is no project. */
export async function loadConfig({ NODE_ENV }: Pick<Settings, 'NODE_ENV'>): Promise<Config> {
  // Production may have no compiler, and a cluster's workers must all run what its primary built.
  if (NODE_ENV !== 'production' && cluster.isPrimary && needsBuild()) {
    console.error('Building the project…');
    build();
  }
  if (!existsSync(CONFIG_BUILD)) {
    if (existsSync(CONFIG_SOURCE)) throw new Error(`${CONFIG_BUILD} is missing. Run "npm run build".`);
    return {};
  }
  exposeOwnVariables();
  const exported = (await import(pathToFileURL(CONFIG_BUILD).href).catch((cause: unknown) => {
    throw new Error(`${CONFIG_SOURCE} failed to load: ${String(cause)}`, { cause });
  })) as { default?: unknown };
  assertConfig(exported.default);
  return exported.default;
}

/** Lets plugins read their variables from `.env` too. The store's settings stay out: `loadSettings` ranks those. */
function exposeOwnVariables(): void {
  const settings = Object.keys(new Settings({}));
  for (const [name, value] of Object.entries(readEnvFile())) {
    if (!settings.includes(name.replace(/_FILE$/, ''))) process.env[name] ??= value;
  }
}

function assertConfig(config: unknown): asserts config is Config {
  if (typeof config !== 'object' || config === null || Array.isArray(config))
    throw new Error(`${CONFIG_SOURCE} must have "export default defineConfig({ … })".`);
  for (const [name, value] of Object.entries(config)) {
    if (name !== 'plugins' && name !== 'migrations')
      throw new Error(`${CONFIG_SOURCE} has the unknown option "${name}". It takes plugins and migrations.`);
    if (value !== undefined && !Array.isArray(value)) throw new Error(`In ${CONFIG_SOURCE}, ${name} must be an array.`);
  }
}
