import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { decodeSettings } from './decode-settings.js';
import type { Environment } from './environment.js';
import { Settings } from './settings.js';

/** The variables of a `.env` file, if there is one. */
export function readEnvFile(envFile = '.env'): Record<string, string> {
  return existsSync(envFile) ? parse(decodeSettings(readFileSync(envFile), '.env')) : {};
}

/** Reads the settings from the environment and from a `.env` file. The environment wins. */
export function loadSettings(environment: Environment = process.env, envFile = '.env'): Settings {
  const fromFile = readEnvFile(envFile);
  // NAME and NAME_FILE are one setting, so either in the environment overrides both in the file.
  const beneath = Object.entries(fromFile).filter(
    ([name]) => !environment[name.endsWith('_FILE') ? name.slice(0, -5) : `${name}_FILE`],
  );
  return new Settings({ ...Object.fromEntries(beneath), ...environment });
}
