import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { type Environment, Settings } from './settings.js';

/** The environment's settings, with those of a `.env` file beneath them. */
export function loadSettings(environment: Environment = process.env, envFile = '.env'): Settings {
  const fromFile = existsSync(envFile) ? parse(decode(readFileSync(envFile))) : {};
  return new Settings({ ...fromFile, ...environment });
}

function decode(bytes: Buffer): string {
  // The file starts with a byte-order mark or an ASCII character, so two bytes tell UTF-16 and its byte order.
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  const text = new TextDecoder().decode(bytes);
  const damaged = text.split('\n').findIndex((line) => /^[^#]*\uFFFD/.test(line));
  if (damaged >= 0) throw new Error(`Line ${damaged + 1} of .env is not valid UTF-8. Save the file as UTF-8.`);
  return text;
}
