// Writes openapi.json from the code, or with --check fails when the two differ. It needs no database.
import 'reflect-metadata';
import { readFileSync, writeFileSync } from 'node:fs';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Foundations } from '#core/core.module.js';
import { mountRoutes } from '#core/http/configure-http.js';
import { buildDocument } from '#core/http/openapi/document.js';
import { AppModule } from '../src/app.module.js';

// A preview creates no provider, so nothing reads the foundations.
const app = await NestFactory.create<NestExpressApplication>(AppModule.on({} as Foundations), {
  preview: true,
  logger: ['error'],
});
mountRoutes(app);
const text = `${JSON.stringify(buildDocument(app), null, 2)}\n`;

if (!process.argv.includes('--check')) {
  writeFileSync('openapi.json', text);
} else if (readFileSync('openapi.json', 'utf8').replaceAll('\r\n', '\n') !== text) {
  console.error('openapi.json does not match the code. Run "npm run openapi".');
  process.exitCode = 1;
}
