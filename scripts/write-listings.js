// Writes each listing of a Markdown file whose first line names its file, such as "// src/main.ts".
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

for (const [, path, code] of readFileSync(process.argv[2], 'utf8').matchAll(/^```ts\n\/\/ (\S+\.ts)\n(.*?)^```/gms)) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
  console.log(`Wrote ${path}`);
}
