import { loadSettings } from '#core/config/load-settings.js';
import { SettingsError } from '#core/config/settings.js';
import { examine } from '#operations/doctor.js';
import { failure, type Finding } from '#operations/finding.js';
import { loadConfig } from './project/load-config.js';

export async function doctor({ strict }: { strict?: boolean }): Promise<void> {
  const findings = await findingsOf();
  for (const { level, subject, text } of findings) console.log(`${level.padEnd(8)} ${subject.padEnd(11)} ${text}`);
  const bad = findings.filter(({ level }) => level === 'failure' || (strict && level === 'warning'));
  if (bad.length > 0)
    throw new Error(`The store is not ready: ${[...new Set(bad.map(({ subject }) => subject))].join(', ')}.`);
}

async function findingsOf(): Promise<Finding[]> {
  try {
    const settings = loadSettings();
    return await examine(settings, (await loadConfig(settings)).migrations);
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    return error.problems.map((problem) => failure('settings', `${problem}.`));
  }
}
