import { createRequire } from 'node:module';

export const { version: VERSION } = createRequire(import.meta.url)('tillhouse/package.json') as { version: string };
