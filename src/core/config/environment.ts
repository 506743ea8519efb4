import { readFileSync } from 'node:fs';
import { decodeSettings } from './decode-settings.js';

export type Environment = Record<string, string | undefined>;

/** Settings that must be set together or not at all. */
const GROUPS = [
  ['GOOGLE_CLIENT_ID', 'GOOGLE_CLIENT_SECRET'],
  ['GITHUB_CLIENT_ID', 'GITHUB_CLIENT_SECRET'],
  ['OIDC_ISSUER', 'OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET'],
  ['STRIPE_SECRET_KEY', 'STRIPE_WEBHOOK_SECRET'],
  ['S3_URL', 'S3_ACCESS_KEY_ID', 'S3_SECRET_ACCESS_KEY'],
];

/** A blank value counts as unset. */
export function isGiven(environment: Environment, name: string): boolean {
  return Boolean(environment[name]?.trim() || environment[`${name}_FILE`]?.trim());
}

/** A setting's text, or that of the file which NAME_FILE names. */
export function textOf(environment: Environment, name: string): string {
  const [text, file] = [environment[name]?.trim(), environment[`${name}_FILE`]?.trim()];
  if (!file) return text ?? '';
  if (text) throw new Error(`given once, not also as ${name}_FILE`);
  try {
    return decodeSettings(readFileSync(file), file).trim();
  } catch (cause) {
    throw new Error(`readable as text from ${name}_FILE (${(cause as NodeJS.ErrnoException).code ?? 'not UTF-8'})`, {
      cause,
    });
  }
}

/** A problem for each setting that is unset, although another one or production needs it. */
export function missingSettings(environment: Environment, isProduction: boolean): string[] {
  const given = (name: string): boolean => isGiven(environment, name);
  const problems: string[] = [];
  for (const names of GROUPS.filter((group) => group.some(given))) {
    const missing = names.filter((name) => !given(name));
    if (missing.length > 0) problems.push(`${missing.join(' and ')} must be set along with ${names.find(given) ?? ''}`);
  }
  if (given('DATABASE_DIRECT_URL') && !given('DATABASE_URL'))
    problems.push('DATABASE_URL must be set along with DATABASE_DIRECT_URL');
  if (!isProduction) return problems;

  if (!given('DATABASE_URL')) problems.push('DATABASE_URL is required in production');
  if (!given('SECRET_KEY')) problems.push('SECRET_KEY of at least 32 characters is required in production');
  if (given('ADMIN_EMAIL') !== given('ADMIN_PASSWORD'))
    problems.push('ADMIN_EMAIL and ADMIN_PASSWORD must be set together in production');
  return problems;
}
