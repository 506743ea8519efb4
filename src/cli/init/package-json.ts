import type { PackageJson } from '../project/own-package.js';

const SCRIPTS = {
  // tsc would leave the output of a deleted file behind, and a deleted migration would then still run.
  build: `node -e "fs.rmSync('dist', { recursive: true, force: true })" && tsc`,
  start: 'tillhouse start',
  test: 'npm run --silent build && node --enable-source-maps --test dist/test/*.test.js',
  format: 'prettier --write --log-level warn .',
};
const TOOLS = ['@types/express', '@types/node', 'expect', 'prettier', 'typescript'];

/** The project's package.json with what a store needs, in the versions that Tillhouse (`own`) has. */
export function withStoreFields(project: PackageJson, own: PackageJson): PackageJson {
  const { dependencies = {}, devDependencies: { tillhouse, ...devDependencies } = {}, ...others } = project;
  const tools = Object.entries(own.devDependencies ?? {}).filter(([name]) => TOOLS.includes(name));
  // npm reads overrides only at the top of a project. Those with an object as their value are for our own tools.
  const overrides = Object.entries(own.overrides ?? {}).filter(([, version]) => typeof version === 'string');
  return {
    ...others,
    private: true,
    type: 'module',
    engines: { ...own.engines, ...project.engines },
    scripts: scriptsOf(project),
    prettier: project.prettier ?? own.prettier,
    dependencies: sorted({ ...own.peerDependencies, ...(tillhouse && { tillhouse }), ...dependencies }),
    devDependencies: sorted({
      ...Object.fromEntries(tools.filter(([name]) => !dependencies[name])),
      ...devDependencies,
    }),
    overrides: { ...Object.fromEntries(overrides), ...project.overrides },
    allowScripts: { ...own.allowScripts, ...project.allowScripts },
  };
}

function scriptsOf({ scripts = {} }: PackageJson): Record<string, string> {
  for (const [name, script] of Object.entries(SCRIPTS)) {
    const present = scripts[name] ?? script;
    // "npm init" writes a test script that only fails.
    if (present !== script && !present.includes('no test specified'))
      throw new Error(`package.json has a "${name}" script already. Rename it, and run "tillhouse init" again.`);
  }
  return { ...scripts, ...SCRIPTS };
}

function sorted(versions: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(versions).sort(([a], [b]) => a.localeCompare(b, 'en')));
}
