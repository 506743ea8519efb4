import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

type Versions = Record<string, string>;

/** The fields of a package.json that the commands read or write. */
export interface PackageJson {
  name?: string;
  private?: boolean;
  type?: string;
  engines?: Versions;
  scripts?: Versions;
  prettier?: object;
  dependencies?: Versions;
  peerDependencies?: Versions;
  devDependencies?: Versions;
  overrides?: Record<string, string | object>;
  allowScripts?: Record<string, boolean>;
}

/** The top folder of the Tillhouse that is running: a checkout, or the installed package. */
export const PACKAGE_FOLDER = dirname(createRequire(import.meta.url).resolve('tillhouse/package.json'));

export function readPackageJson(folder: string): PackageJson {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as PackageJson;
}
