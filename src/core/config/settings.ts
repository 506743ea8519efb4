import { resolve } from 'node:path';
import * as is from './setting-parsers.js';

export type Environment = Record<string, string | undefined>;

export class SettingsError extends Error {
  constructor(readonly problems: string[]) {
    super(`Bad settings: ${problems.join('; ')}.`);
  }
}

/** Every setting, under the name of its environment variable. Inject this class to read them. */
export class Settings {
  readonly NODE_ENV: 'development' | 'test' | 'production';
  readonly HOST: string;
  readonly PORT: number;
  readonly PUBLIC_URL: string;
  readonly CORS_ORIGINS: string[];
  readonly SHUTDOWN_TIMEOUT_SECONDS: number;
  readonly LOG_LEVEL: 'debug' | 'info' | 'warn' | 'error' | 'silent';
  readonly LOG_FORMAT: 'json' | 'text';
  readonly DATA_DIR: string;
  readonly DATABASE_URL: string | undefined;
  readonly DATABASE_POOL_SIZE: number;
  readonly DATABASE_ACQUIRE_TIMEOUT_MS: number;
  readonly DATABASE_LOCK_TIMEOUT_MS: number;
  readonly DATABASE_STATEMENT_TIMEOUT_MS: number;
  readonly MIGRATE_ON_START: boolean;
  readonly SECRET_KEY: string | undefined;
  readonly ACCESS_TOKEN_SECONDS: number;
  readonly REFRESH_TOKEN_DAYS: number;
  readonly REFRESH_GRACE_SECONDS: number;
  readonly ADMIN_EMAIL: string | undefined;
  readonly ADMIN_PASSWORD: string | undefined;
  readonly DEMO_DATA: boolean;
  readonly STORE_CURRENCY: string;

  /** Throws a SettingsError that lists every bad setting. A blank value counts as unset. */
  constructor(environment: Environment) {
    const problems: string[] = [];
    const given = (name: keyof Settings): boolean => Boolean(environment[name]?.trim());
    const read = <T>(name: keyof Settings, parse: is.Parser<T>): T | undefined => {
      try {
        return given(name) ? parse(environment[name]?.trim() ?? '') : undefined;
      } catch (error) {
        problems.push(`${name} must be ${(error as Error).message}`);
        return undefined;
      }
    };

    this.NODE_ENV = read('NODE_ENV', is.oneOf('development', 'test', 'production')) ?? 'development';
    const test = this.NODE_ENV === 'test';

    this.HOST = read('HOST', is.anyText) ?? '127.0.0.1';
    this.PORT = read('PORT', is.integer(0, 65_535)) ?? 3000;
    this.PUBLIC_URL = read('PUBLIC_URL', is.webAddress) ?? httpAddress(this.HOST, this.PORT);
    this.CORS_ORIGINS = read('CORS_ORIGINS', is.listOf(is.origin)) ?? [];
    this.SHUTDOWN_TIMEOUT_SECONDS = read('SHUTDOWN_TIMEOUT_SECONDS', is.integer(0, 3600)) ?? (test ? 10 : 25);
    this.LOG_LEVEL = read('LOG_LEVEL', is.oneOf('debug', 'info', 'warn', 'error', 'silent')) ?? 'info';
    this.LOG_FORMAT = read('LOG_FORMAT', is.oneOf('json', 'text')) ?? (process.stdout.isTTY && !test ? 'text' : 'json');

    this.DATA_DIR = resolve(read('DATA_DIR', is.anyText) ?? '.data');
    this.DATABASE_URL = read('DATABASE_URL', is.url('postgres', 'postgresql'));
    this.DATABASE_POOL_SIZE = read('DATABASE_POOL_SIZE', is.integer(1, 1000)) ?? 10;
    this.DATABASE_ACQUIRE_TIMEOUT_MS = read('DATABASE_ACQUIRE_TIMEOUT_MS', is.integer(1, 600_000)) ?? 5000;
    this.DATABASE_LOCK_TIMEOUT_MS = read('DATABASE_LOCK_TIMEOUT_MS', is.integer(1, 600_000)) ?? 10_000;
    this.DATABASE_STATEMENT_TIMEOUT_MS = read('DATABASE_STATEMENT_TIMEOUT_MS', is.integer(1, 3_600_000)) ?? 30_000;
    this.MIGRATE_ON_START = read('MIGRATE_ON_START', is.flag) ?? true;

    this.SECRET_KEY = read('SECRET_KEY', is.textOfLength(this.NODE_ENV === 'production' ? 32 : 1, 4096));
    this.ACCESS_TOKEN_SECONDS = read('ACCESS_TOKEN_SECONDS', is.integer(1, 86_400)) ?? 900;
    this.REFRESH_TOKEN_DAYS = read('REFRESH_TOKEN_DAYS', is.integer(1, 365)) ?? 30;
    this.REFRESH_GRACE_SECONDS = read('REFRESH_GRACE_SECONDS', is.integer(0, 300)) ?? 10;
    this.ADMIN_EMAIL = read('ADMIN_EMAIL', is.email);
    this.ADMIN_PASSWORD = read('ADMIN_PASSWORD', is.textOfLength(8, 256));

    this.DEMO_DATA = read('DEMO_DATA', is.flag) ?? !given('DATABASE_URL');
    this.STORE_CURRENCY = read('STORE_CURRENCY', is.currency) ?? 'USD';

    if (this.NODE_ENV === 'production') {
      if (!given('DATABASE_URL')) problems.push('DATABASE_URL is required in production');
      if (!given('SECRET_KEY')) problems.push('SECRET_KEY of at least 32 characters is required in production');
      if (given('ADMIN_EMAIL') !== given('ADMIN_PASSWORD')) {
        problems.push('ADMIN_EMAIL and ADMIN_PASSWORD must be set together in production');
      }
    }
    if (problems.length > 0) throw new SettingsError(problems);
  }
}

export function httpAddress(host: string, port: number): string {
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}
