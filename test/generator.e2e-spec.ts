import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { generateModule } from '#cli/generate/generate-module.js';
import { Names } from '#cli/generate/names.js';
import { project } from '#cli/generate/project.js';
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
  ['notes', 'product:ref', 'needs the table'],
  ['notes', 'product:ref(a;b)', 'needs the table'],
  ['notes', 'product:ref(prodcts)', 'cannot point at prodcts. Use one of products, variants'],
  ['notes', 'session:ref(sessions)', 'cannot point at sessions'],
  ['notes', 'product:ref(products) productId:string', 'given twice'],
  ['notes', 'owner:ref(users)', 'cannot be named ownerId'],
  ['a'.repeat(30), `${'b'.repeat(30)}:ref(products)`, 'would be too long'],
  ['notes', 'sort:enum(a,b)', 'The schema NoteSort exists already'],
  ['imports', 'a:string', 'imports.e2e-spec.ts exists already'],
  ['settings', 'a:string', 'The page /admin/settings exists already'],
])('refuses %s %s', async (name, fields, cause) => {
  await expect(generateModule(name, fields.split(' '), { dryRun: true })).rejects.toThrow(cause);
});

it('lists its files in a dry run, writes none, and needs a checkout', async () => {
  const [before, words] = [checkout(), ['generate', 'module', 'reviews', 'a:string', '--dry-run']];

  expect((await run(process.cwd(), words)).stdout.match(/^Would write/gm)).toHaveLength(10);

  expect(checkout()).toEqual(before);
  expect(await run(createFolder(), words)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('top folder of a checkout'),
  });
});

describe('in a project', () => {
  const notes = { names: new Names('notes') };
  const editConfig = (text) => {
    const [home, folder] = [process.cwd(), createFolder()];
    writeFileSync(join(folder, 'tillhouse.config.ts'), text);
    process.chdir(folder);
    try {
      return project.editsFor(notes)['tillhouse.config.ts'];
    } finally {
      process.chdir(home);
    }
  };

  it('adds the module to a list with dynamic modules, and leaves comments alone', () => {
    const head = "import {\n  defineConfig,\n} from 'tillhouse';\n";
    const body = (first) =>
      `// plugins: [Old],\nexport default defineConfig({ plugins: [${first}Pay.register({ cards: ['a]'] })] });`;

    expect(editConfig(head + body(''))).toBe(
      `${head}import { NotesModule } from './src/plugins/notes/notes.module.js';\n${body('NotesModule, ')}`,
    );
  });

  it('refuses a config whose list it cannot find', () => {
    expect(() => editConfig('export default defineConfig({ plugins });')).toThrow('has no list to add NotesModule to');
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
