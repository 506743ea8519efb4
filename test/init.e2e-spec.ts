import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { run } from './support/command.js';
import { createFolder } from './support/database.js';

// `npm run check:examples` installs and runs what init writes. This is about the folder that it finds.
const INIT = ['init', '--no-install'];
const dependencies = { tillhouse: 'file:tillhouse.tgz' };
const own = JSON.parse(readFileSync('package.json', 'utf8'));

function folderWith(manifest, files = {}) {
  const folder = createFolder();
  for (const [path, text] of Object.entries({ 'package.json': JSON.stringify(manifest), ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

it('keeps what the folder has, and replaces the placeholders of "npm init"', async () => {
  const folder = folderWith(
    {
      name: 'mine',
      type: 'commonjs',
      scripts: { test: 'echo "Error: no test specified" && exit 1', lint: 'eslint' },
      dependencies: { typeorm: '1.1.4' },
      devDependencies: dependencies,
    },
    { '.gitignore': 'notes\n.env', 'README.md': 'Mine.' },
  );
  const read = (path) => readFileSync(join(folder, path), 'utf8');

  expect(await run(folder, INIT)).toMatchObject({ status: 0, stdout: expect.stringContaining('"npm install", then') });

  const manifest = JSON.parse(read('package.json'));
  expect(manifest).toMatchObject({
    name: 'mine',
    type: 'module',
    engines: own.engines,
    scripts: { lint: 'eslint', test: expect.stringContaining('--test') },
    dependencies: { ...own.peerDependencies, ...dependencies, typeorm: '1.1.4' },
  });
  expect(manifest.devDependencies).not.toHaveProperty('tillhouse');
  expect(manifest.overrides).toEqual({ 'file-type': own.overrides['file-type'] });
  expect(read('.gitignore')).toBe('notes\n.env\nnode_modules/\ndist/\n.data/\n');
  expect(read('README.md')).toBe('Mine.');
});

it.each([
  ['has Tillhouse installed', {}, {}],
  ['is a project already', { dependencies }, { 'tillhouse.config.ts': '' }],
  ['Dockerfile exists already', { dependencies }, { Dockerfile: '' }],
  ['has a "start" script already', { dependencies, scripts: { start: 'node app.js' } }, {}],
])('writes nothing, and says: %s', async (cause, manifest, files) => {
  const folder = folderWith(manifest, files);
  const before = readdirSync(folder);

  expect(await run(folder, INIT)).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });

  expect(readdirSync(folder)).toEqual(before);
  expect(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))).toEqual(manifest);
});
