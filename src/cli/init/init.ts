import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { CONFIG_SOURCE } from '../project/build.js';
import { PACKAGE_FOLDER, type PackageJson, readPackageJson } from '../project/own-package.js';
import { run } from '../project/run.js';
import { FILES, IGNORED, README } from './files.js';
import { withStoreFields } from './package-json.js';

/** Makes the current folder a store project. It checks everything before it writes anything. */
export function init({ install }: { install: boolean }): void {
  const present = existsSync('package.json') ? readPackageJson('.') : {};
  const source = present.dependencies?.tillhouse ?? present.devDependencies?.tillhouse;
  if (!source)
    throw new Error(
      'Run this in a folder that has Tillhouse installed: "npm init -y", then "npm install" its tarball.',
    );
  if (existsSync(CONFIG_SOURCE)) throw new Error(`This is a project already: it has ${CONFIG_SOURCE}.`);
  const taken = Object.keys(FILES).find((path) => existsSync(path));
  if (taken) throw new Error(`${taken} exists already. Move it away, and run "tillhouse init" again.`);
  const manifest: PackageJson = withStoreFields({ name: folderName(), ...present }, readPackageJson(PACKAGE_FOLDER));

  for (const [path, text] of Object.entries(FILES)) write(path, text);
  for (const [path, lines] of Object.entries(IGNORED)) write(path, withLines(path, lines));
  if (!existsSync('README.md')) write('README.md', README);
  write('package.json', `${JSON.stringify(manifest, null, 2)}\n`);

  if (install && !run('npm install --no-audit --no-fund'))
    throw new Error('The files are written, but "npm install" failed. Mend that, and run it again.');
  if (/^file:(\.\.|\/)/.test(source))
    console.log(
      '\nTillhouse is installed from outside this folder. For Docker, move its tarball here and install that.',
    );
  console.log(`\nThe project is ready. Run ${install ? '' : '"npm install", then '}"npm start" or "npm test".`);
}

/** The folder's name, as far as npm allows it for a package. */
function folderName(): string {
  return (
    basename(process.cwd())
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-') ?? 'store'
  );
}

function write(path: string, text: string): void {
  console.log(`${existsSync(path) ? 'Updating' : 'Writing'} ${path}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function withLines(path: string, lines: string[]): string {
  const present = existsSync(path) ? readFileSync(path, 'utf8').trimEnd().split(/\r?\n/) : [];
  return `${[...present, ...lines.filter((line) => !present.includes(line))].join('\n')}\n`;
}
