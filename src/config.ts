import type { DynamicModule, Type } from '@nestjs/common';
import type { MigrationSource } from '#core/database/connection-options.js';

/** What a project adds to the store. `tillhouse.config.ts` exports one; `createApp` and `TestStore` take it too. */
export interface Config {
  /** Nest modules, dynamic ones included. They bring their entities through `TypeOrmModule.forFeature()`. */
  plugins?: (Type | DynamicModule)[];
  /** TypeORM migrations, or folders of them. They run with the store's own, in the order of their timestamps. */
  migrations?: MigrationSource[];
}

/**
 * Types the default export of `tillhouse.config.ts`.
 *
 * @example
 * export default defineConfig({
 *   plugins: [ReviewsModule, AcmePayModule.register({ apiKey })],
 *   migrations: [new URL('migrations', import.meta.url)],
 * });
 */
export function defineConfig(config: Config): Config {
  return config;
}
