import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { generateModule } from '#cli/generate/generate-module.js';
import { Names } from '#cli/generate/names.js';
import { run } from './support/command.js';
import { createFolder } from './support/database.js';

// `npm run check:generator` proves what it writes. This is about what it does not write.
const checkout = () => [
  readdirSync('src/modules'),
  readdirSync('migrations'),
  readdirSync('test'),
  readFileSync('src/app.module.ts', 'utf8'),
];

it.each([
  ['gift-card', { One: 'GiftCard', many: 'gift-cards', table: 'gift_cards' }],
  ['people', { One: 'Person', Many: 'People' }],
  ['sales-analysis', { one: 'sales-analysis', many: 'sales-analyses' }],
  ['columns', { One: 'Column', Entity: 'ColumnEntry' }],
  ['date', { Entity: 'DateEntry' }],
])('knows the forms of %s', (name, forms) => {
  expect(new Names(name)).toMatchObject(forms);
});

it.each([
  ['../up', 'a:string', 'is no name'],
  ['9lives', 'a:string', 'is no name'],
  ['a'.repeat(40), 'a:string', '34 characters'],
  ['order', 'a:string', 'src/modules/orders exists already'],
  ['variants', 'a:string', 'The table variants exists already'],
  ['problem', 'a:string', 'The class ProblemDto exists already'],
  ['notes', 'a', 'is no field'],
  ['notes', 'a:float', 'unknown type'],
  ['notes', 'id:string', 'cannot be named id'],
  ['notes', 'due-at:date dueAt:date', 'given twice'],
  ['notes', "a:enum(x,y')", 'needs different values'],
  ['notes', 'a:enum(x)=y', 'cannot default'],
  ['notes', 'price:money currency:string', 'named currency'],
])('refuses %s %s', (name, fields, cause) => {
  expect(() => generateModule(name, fields.split(' '), { dryRun: true })).toThrow(cause);
});

it('lists its files in a dry run, writes none, and needs a checkout', async () => {
  const [before, words] = [checkout(), ['generate', 'module', 'dry-thing', 'a:string', '--dry-run']];

  expect((await run(process.cwd(), words)).stdout.match(/^Would write/gm)).toHaveLength(9);

  expect(checkout()).toEqual(before);
  expect(await run(createFolder(), words)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('top folder of a checkout'),
  });
});

it('fails the build when two DTOs have one name', () => {
  const cwd = createFolder();
  mkdirSync(join(cwd, 'src'));
  for (const file of ['a.dto.ts', 'b.dto.ts']) writeFileSync(join(cwd, 'src', file), 'export class NoteDto {}');

  const { status, stderr } = spawnSync(process.execPath, [resolve('dist/scripts/check-dto-names.js')], {
    cwd,
    encoding: 'utf8',
  });

  expect([status, stderr]).toEqual([1, 'Two DTOs are named Note: in a.dto.ts and in b.dto.ts.\n']);
});
