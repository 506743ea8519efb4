import { existsSync } from 'node:fs';
import { CONFIG_SOURCE } from '../project/build.js';
import { readPackageJson } from '../project/own-package.js';
import { APP_MODULE, checkout } from './checkout.js';
import { project } from './project.js';
import type { Workspace } from './workspace.js';

export function findWorkspace(): Workspace {
  const isProject = existsSync(CONFIG_SOURCE);
  if (!isProject && !(existsSync(APP_MODULE) && readPackageJson('.').name === 'tillhouse'))
    throw new Error('Run this in the top folder of a checkout of Tillhouse, or of a project from "tillhouse init".');
  return isProject ? project : checkout;
}
