import { resolve } from 'node:path';
import { type Environment, isGiven, missingSettings, textOf } from './environment.js';
import * as is from './setting-parsers.js';
import {
  readStoreVariables,
  STORE_VARIABLES,
  type StoreSettings,
  type StoreVariableField,
  withStoreDefaults,
} from './store-settings.js';

/** A setting is missing or not valid. The message names it. */
export class SettingsError extends Error {
  constructor(readonly problems: string[]) {
    super(`Bad settings: ${problems.join('; ')}.`);
  }
}

/**
 * Every setting, under the name of its environment variable, and in `store` what the shopkeeper decides. Inject this
 * class to read them.
 */
export class Settings {
  readonly NODE_ENV: 'development' | 'test' | 'production';
  readonly HOST: string;
  readonly PORT: number;
  readonly PUBLIC_URL: string;
  readonly CORS_ORIGINS: string[];
  readonly TRUST_PROXY: number | string[];
  readonly RATE_LIMIT: boolean;
  readonly RATE_LIMIT_PER_MINUTE: number;
  readonly SHUTDOWN_TIMEOUT_SECONDS: number;
  readonly WEB_CONCURRENCY: number;
  readonly MAX_CONCURRENT_REQUESTS: number;
  readonly CLIENT_TIMEOUT_SECONDS: number;
  readonly CACHE_TTL_SECONDS: number;
  readonly REDIS_URL: string | undefined;
  readonly METRICS_TOKEN: string | undefined;
  readonly SENTRY_DSN: string | undefined;
  readonly SLOW_QUERY_MS: number;
  readonly LOG_LEVEL: 'debug' | 'info' | 'warn' | 'error' | 'silent';
  readonly LOG_FORMAT: 'json' | 'text';
  readonly DATA_DIR: string;
  readonly DATABASE_URL: string | undefined;
  readonly DATABASE_DIRECT_URL: string | undefined;
  readonly DATABASE_PREPARED_STATEMENTS: boolean;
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
  readonly GOOGLE_CLIENT_ID: string | undefined;
  readonly GOOGLE_CLIENT_SECRET: string | undefined;
  readonly GITHUB_CLIENT_ID: string | undefined;
  readonly GITHUB_CLIENT_SECRET: string | undefined;
  readonly GITHUB_URL: string;
  readonly OIDC_ISSUER: string | undefined;
  readonly OIDC_CLIENT_ID: string | undefined;
  readonly OIDC_CLIENT_SECRET: string | undefined;
  readonly RETURN_URLS: string[];
  readonly RUN_JOBS: boolean;
  readonly JOB_CONCURRENCY: number;
  readonly JOB_LEASE_SECONDS: number;
  readonly SMTP_URL: string | undefined;
  readonly MAIL_FROM: string;
  readonly WEBHOOKS_ALLOW_PRIVATE: boolean;
  readonly WEBHOOK_TIMEOUT_SECONDS: number;
  readonly S3_URL: string | undefined;
  readonly S3_REGION: string;
  readonly S3_ACCESS_KEY_ID: string | undefined;
  readonly S3_SECRET_ACCESS_KEY: string | undefined;
  readonly DEMO_DATA: boolean;
  readonly THEME_DIR: string | undefined;
  // Each of these follows its field of `store`, for programs that read it under this name.
  readonly STORE_NAME!: string;
  readonly STORE_CURRENCY!: string;
  readonly STORE_TIME_ZONE!: string;
  readonly LOW_STOCK_THRESHOLD!: number;
  readonly ORDERS_NEED_VERIFIED_EMAIL!: boolean;
  readonly GUEST_ORDERS!: boolean;
  readonly MAX_UNPAID_ORDERS!: number;
  readonly ORDER_HOLD_SECONDS!: number;
  readonly RETURN_WINDOW_DAYS!: number;
  readonly PRICES_INCLUDE_TAX!: boolean;
  readonly PAYMENT_INSTRUCTIONS: string | undefined;

  readonly STRIPE_SECRET_KEY: string | undefined;
  readonly STRIPE_WEBHOOK_SECRET: string | undefined;
  readonly STRIPE_API_URL: string;
  readonly STRIPE_TIMEOUT_SECONDS: number;

  readonly #storeVariables: Partial<StoreSettings>;
  #store!: StoreSettings;
  #storeVersion = 0;

  /** Throws a SettingsError that lists every bad setting. A blank value counts as unset. */
  constructor(environment: Environment) {
    const problems: string[] = [];
    const given = (name: keyof Settings): boolean => isGiven(environment, name);
    const read = <T>(name: keyof Settings, parse: is.Parser<T>): T | undefined => {
      try {
        return given(name) ? parse(textOf(environment, name)) : undefined;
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
    this.TRUST_PROXY = read('TRUST_PROXY', is.proxies) ?? 0;
    this.RATE_LIMIT = read('RATE_LIMIT', is.flag) ?? true;
    this.RATE_LIMIT_PER_MINUTE = read('RATE_LIMIT_PER_MINUTE', is.integer(1, 100_000_000)) ?? 6000;
    this.SHUTDOWN_TIMEOUT_SECONDS = read('SHUTDOWN_TIMEOUT_SECONDS', is.integer(0, 3600)) ?? (test ? 10 : 25);
    this.WEB_CONCURRENCY = read('WEB_CONCURRENCY', is.integer(1, 256)) ?? 1;
    this.MAX_CONCURRENT_REQUESTS = read('MAX_CONCURRENT_REQUESTS', is.integer(1, 100_000)) ?? 1000;
    this.CLIENT_TIMEOUT_SECONDS = read('CLIENT_TIMEOUT_SECONDS', is.integer(1, 3600)) ?? 60;
    this.CACHE_TTL_SECONDS = read('CACHE_TTL_SECONDS', is.integer(0, 3600)) ?? 5;
    this.REDIS_URL = read('REDIS_URL', is.url('redis', 'rediss'));
    this.METRICS_TOKEN = read('METRICS_TOKEN', is.textOfLength(16, 4096));
    this.SENTRY_DSN = read('SENTRY_DSN', is.sentryDsn);
    this.SLOW_QUERY_MS = read('SLOW_QUERY_MS', is.integer(1, 3_600_000)) ?? 1000;
    this.LOG_LEVEL = read('LOG_LEVEL', is.oneOf('debug', 'info', 'warn', 'error', 'silent')) ?? 'info';
    this.LOG_FORMAT = read('LOG_FORMAT', is.oneOf('json', 'text')) ?? (process.stdout.isTTY && !test ? 'text' : 'json');

    this.DATA_DIR = resolve(read('DATA_DIR', is.anyText) ?? '.data');
    this.DATABASE_URL = read('DATABASE_URL', is.url('postgres', 'postgresql'));
    this.DATABASE_DIRECT_URL = read('DATABASE_DIRECT_URL', is.url('postgres', 'postgresql'));
    this.DATABASE_PREPARED_STATEMENTS = read('DATABASE_PREPARED_STATEMENTS', is.flag) ?? !given('DATABASE_DIRECT_URL');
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

    this.GOOGLE_CLIENT_ID = read('GOOGLE_CLIENT_ID', is.anyText);
    this.GOOGLE_CLIENT_SECRET = read('GOOGLE_CLIENT_SECRET', is.anyText);
    this.GITHUB_CLIENT_ID = read('GITHUB_CLIENT_ID', is.anyText);
    this.GITHUB_CLIENT_SECRET = read('GITHUB_CLIENT_SECRET', is.anyText);
    this.GITHUB_URL = read('GITHUB_URL', is.secureUrl)?.replace(/\/+$/, '') ?? 'https://github.com';
    this.OIDC_ISSUER = read('OIDC_ISSUER', is.secureUrl);
    this.OIDC_CLIENT_ID = read('OIDC_CLIENT_ID', is.anyText);
    this.OIDC_CLIENT_SECRET = read('OIDC_CLIENT_SECRET', is.anyText);
    this.RETURN_URLS = read('RETURN_URLS', is.listOf(is.returnUrl)) ?? [];

    this.RUN_JOBS = read('RUN_JOBS', is.flag) ?? true;
    this.JOB_CONCURRENCY = read('JOB_CONCURRENCY', is.integer(1, 100)) ?? 6;
    this.JOB_LEASE_SECONDS = read('JOB_LEASE_SECONDS', is.integer(1, 3600)) ?? 40;
    this.SMTP_URL = read('SMTP_URL', is.url('smtp', 'smtps'));
    this.MAIL_FROM = read('MAIL_FROM', is.email) ?? defaultSender(this.PUBLIC_URL);
    this.WEBHOOKS_ALLOW_PRIVATE = read('WEBHOOKS_ALLOW_PRIVATE', is.flag) ?? false;
    this.WEBHOOK_TIMEOUT_SECONDS = read('WEBHOOK_TIMEOUT_SECONDS', is.integer(1, 60)) ?? 15;

    this.S3_URL = read('S3_URL', is.webAddress);
    this.S3_REGION = read('S3_REGION', is.anyText) ?? 'us-east-1';
    this.S3_ACCESS_KEY_ID = read('S3_ACCESS_KEY_ID', is.anyText);
    this.S3_SECRET_ACCESS_KEY = read('S3_SECRET_ACCESS_KEY', is.anyText);

    this.DEMO_DATA = read('DEMO_DATA', is.flag) ?? !given('DATABASE_URL');
    this.THEME_DIR = read('THEME_DIR', is.folder);
    this.#storeVariables = readStoreVariables(read);

    this.STRIPE_SECRET_KEY = read('STRIPE_SECRET_KEY', is.anyText);
    this.STRIPE_WEBHOOK_SECRET = read('STRIPE_WEBHOOK_SECRET', is.anyText);
    this.STRIPE_API_URL = read('STRIPE_API_URL', is.secureUrl) ?? 'https://api.stripe.com';
    this.STRIPE_TIMEOUT_SECONDS = read('STRIPE_TIMEOUT_SECONDS', is.integer(1, 80)) ?? 10;

    problems.push(...missingSettings(environment, this.NODE_ENV === 'production'));
    if (problems.length > 0) throw new SettingsError(problems);
    this.applyStored({}, 0);
  }

  /** What the shopkeeper decides. It changes while the store runs, so read it when you need it. That costs no query. */
  get store(): Readonly<StoreSettings> {
    return this.#store;
  }

  /** @internal The fields of `store` that the environment sets. */
  get storeVariables(): Readonly<Partial<StoreSettings>> {
    return this.#storeVariables;
  }

  /** @internal The version of the stored settings that `store` shows. */
  get storeVersion(): number {
    return this.#storeVersion;
  }

  /** @internal What `store` is with these values in the database. */
  storeWith(stored: Partial<StoreSettings>): StoreSettings {
    return withStoreDefaults(
      { ...stored, ...this.#storeVariables },
      { hasStripe: this.STRIPE_SECRET_KEY !== undefined },
    );
  }

  /** @internal */
  applyStored(stored: Partial<StoreSettings>, version: number): void {
    this.#store = this.storeWith(stored);
    this.#storeVersion = version;
    for (const [field, name] of Object.entries(STORE_VARIABLES))
      Object.assign(this, { [name]: this.#store[field as StoreVariableField] ?? undefined });
  }
}

export function httpAddress(host: string, port: number): string {
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

function defaultSender(publicUrl: string): string {
  return `no-reply@${/^https?:\/\/([^/:]+\.[a-z][^/:.]*)(:|\/|$)/.exec(publicUrl)?.[1] ?? 'localhost'}`;
}
