// Fails when two DTOs would share a schema's name. Swagger would silently document both as one of them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const files = new Map<string, string>();
for (const file of readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'))) {
  const source = readFileSync(join('src', file), 'utf8');
  for (const [, name = '', suffix] of source.matchAll(/^(?:export )?class (\w+?)(Dto)?\b/gm)) {
    if (!suffix && !file.endsWith('.dto.ts')) continue;
    if (files.has(name)) {
      console.error(`Two DTOs are named ${name}: in ${String(files.get(name))} and in ${file}.`);
      process.exitCode = 1;
    }
    files.set(name, file);
  }
}
