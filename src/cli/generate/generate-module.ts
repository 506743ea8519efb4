import { run } from '../project/run.js';
import { assertFree, assertTargetsExist, nextTimestamp } from './existing-code.js';
import { parseFields } from './fields.js';
import { findWorkspace } from './find-workspace.js';
import { Names } from './names.js';
import { dto, entity, errors, migration } from './templates/data.js';
import { controller, repository, service } from './templates/layers.js';
import { areaOf } from './templates/pages.js';
import { writeFiles } from './write-files.js';

export async function generateModule(name: string, specs: string[], { owned = false, dryRun = false }): Promise<void> {
  const names = new Names(name);
  const feature = { names, fields: parseFields(specs, names.one.replaceAll('-', '_')), owned };
  const workspace = findWorkspace();

  const folder = `${workspace.modulesFolder}/${names.many}`;
  const timestamp = nextTimestamp();
  const files = Object.entries({
    [`${folder}/${names.many}.controller.ts`]: controller(feature),
    [`${folder}/${names.many}.service.ts`]: service(feature),
    [`${folder}/${names.many}.repository.ts`]: repository(feature),
    [`${folder}/${names.many}.dto.ts`]: dto(feature),
    [`${folder}/${names.many}.errors.ts`]: errors(feature),
    [`${folder}/${names.one}.entity.ts`]: entity(feature),
    ...workspace.filesOf(feature),
    [`migrations/${timestamp}-Create${names.Many}.ts`]: migration(feature, timestamp),
  }).map(([path, code]): [string, string] => [path, workspace.adaptImports(code)]);
  assertFree(feature, [folder, ...files.map(([path]) => path)]);
  assertTargetsExist(feature, workspace.modulesFolder);
  const edits = workspace.editsFor(feature);

  if (!dryRun) await writeFiles({ ...Object.fromEntries(files), ...edits });
  for (const [path] of files) console.log(`${dryRun ? 'Would write' : 'Wrote'} ${path}`);
  for (const path of Object.keys(edits)) console.log(`${dryRun ? 'Would update' : 'Updated'} ${path}`);
  if (dryRun) return;

  const build = `npm run ${workspace.buildScript}`;
  if (!run(`${build} --silent`))
    throw new Error(`The files are written, but "${build}" failed. Mend that, and run it again.`);
  console.log(`\n/api/v1/${names.many} and /${areaOf(feature)}/${names.many} are ready.`);
  console.log(`Try them with "${workspace.testCommand(feature)}" or "npm start".`);
}
