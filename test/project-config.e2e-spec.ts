import { Controller, Get, Inject, Module } from '@nestjs/common';
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Endpoint, TextField } from '../src/index.js';
import { launch, run } from './support/command.js';
import { createDatabase, createFolder, query } from './support/database.js';
import { withStore } from './support/store.js';
import { eventually } from './support/waiting.js';

const MIGRATION = `export class CreateNotes1900000000000 {
  up = (runner) => runner.query("CREATE TABLE notes (body text); INSERT INTO notes VALUES ('first')");
}`;
const CONFIG = `import { defineConfig } from 'tillhouse';
class Greeter {}
const greeting = (text) => ({ module: Greeter, providers: [{ provide: 'greeting', useFactory: () => console.error(text) }] });
export default defineConfig({ plugins: [greeting('The plugin is loaded.')], migrations: [new URL('migrations', import.meta.url)] });`;

function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** A project as a production image has it: built, and without its sources. */
function createProject(files = { 'dist/tillhouse.config.js': CONFIG, 'dist/migrations/1-notes.js': MIGRATION }) {
  const folder = createFolder();
  write(folder, { 'package.json': '{"type":"module"}', ...files });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(process.cwd(), join(folder, 'node_modules/tillhouse'), 'junction');
  return folder;
}

it("migrates, examines, backs up and restores with the project's migrations", async () => {
  const folder = createProject();
  const settings = { DATABASE_URL: await createDatabase(), SECRET_KEY: 'a key that is long enough for this test' };
  const empty = { ...settings, DATABASE_URL: await createDatabase({ empty: true }) };

  expect((await run(folder, ['doctor'], settings)).stdout).toContain('1 are pending');
  expect((await run(folder, ['migrate'], settings)).stdout).toBe('Applied CreateNotes1900000000000.\n');
  await query(settings.DATABASE_URL, "INSERT INTO notes VALUES ('second')");
  expect(await run(folder, ['backup', 'store.zip'], settings)).toMatchObject({ status: 0 });
  expect(await run(folder, ['restore', 'store.zip'], empty)).toMatchObject({ status: 0 });

  expect(await query(empty.DATABASE_URL, 'SELECT body FROM notes')).toEqual([{ body: 'first' }, { body: 'second' }]);
});

it('loads its plugins in the server, the worker and the commands that use services', async () => {
  const [folder, settings] = [createProject(), { DATABASE_URL: await createDatabase(), DEMO_DATA: 'false' }];
  const loaded = { status: 0, stderr: expect.stringContaining('The plugin is loaded.') };

  const server = launch(folder, ['start'], settings);
  await server.url();
  expect(await server.stop()).toMatchObject(loaded);
  const worker = launch(folder, ['worker'], settings);
  await eventually(() => worker.stderr.includes('plugin'));
  expect(await worker.stop()).toMatchObject(loaded);
  expect(await run(folder, ['export', 'products.csv'], settings)).toMatchObject(loaded);
});

it.each([
  ['export const config = {};', 'must have "export default defineConfig'],
  ['export default { plugin: [] };', 'unknown option "plugin"'],
  ['export default { plugins: {} };', 'plugins must be an array'],
  ["throw new Error('ACME_KEY is not set');", 'tillhouse.config.ts failed to load: Error: ACME_KEY is not set'],
])('refuses the config: %s', async (config, cause) => {
  const folder = createProject({ 'dist/tillhouse.config.js': config });

  expect(await run(folder, ['migrate'])).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
});

it('gives the config its own variables from .env, beneath those of the environment', async () => {
  const folder = createProject({
    '.env': 'ACME_KEY=file\nACME_URL=file\nSTORE_NAME=file',
    'dist/tillhouse.config.js':
      'const { ACME_KEY, ACME_URL, STORE_NAME } = process.env; throw new Error(`${ACME_KEY} ${ACME_URL} ${STORE_NAME}`);',
  });

  expect((await run(folder, ['migrate'], { ACME_URL: 'environment' })).stderr).toContain('file environment undefined');
});

it('builds a project whose sources have changed, but never in production', async () => {
  // Each build makes a config that fails, so that no command goes on to a database.
  const build = `node -e "fs.cpSync('tillhouse.config.ts', 'dist/tillhouse.config.js')"`;
  const folder = createProject({
    'package.json': JSON.stringify({ type: 'module', scripts: { build } }),
    'tillhouse.config.ts': "throw new Error('as built');",
    'migrations/1-old.ts': '',
  });
  const migrate = async (settings = {}) => (await run(folder, ['migrate'], settings)).stderr;

  const production = { NODE_ENV: 'production', DATABASE_URL: await createDatabase(), SECRET_KEY: 'k'.repeat(32) };
  expect(await migrate(production)).toContain('Run "npm run build"');
  expect(await migrate()).toMatch(/^Building the project.*as built/s);
  expect(await migrate()).toMatch(/^error: .*as built/);
  rmSync(join(folder, 'migrations/1-old.ts'));
  expect(await migrate()).toMatch(/^Building the project/);
});

it('takes a dynamic module in a TestStore, and documents its routes', async () => {
  class GreetingDto {
    @TextField({ max: 20, example: 'Hello' })
    text: string;
  }
  @Controller('greeting')
  class GreetingController {
    constructor(@Inject('text') private readonly text: string) {}

    @Get()
    @Endpoint({ id: 'getGreeting', summary: 'Greet', access: 'public', returns: GreetingDto })
    get() {
      return { text: this.text };
    }
  }
  @Module({ controllers: [GreetingController] })
  class GreetingModule {}
  const plugins = [{ module: GreetingModule, providers: [{ provide: 'text', useValue: 'Good day' }] }];

  const answer = await withStore({}, ({ guest }) => guest.get('/greeting'), { plugins });

  expect(answer).toMatchObject({ status: 200, body: { text: 'Good day' } });
});
