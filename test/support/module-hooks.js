// Lets Node load suites, which are TypeScript, and points their imports of source files at the build.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const ts = createRequire(import.meta.url)('typescript');
const ROOT = new URL('../../', import.meta.url).href;
const COMPILER_OPTIONS = {
  target: 'es2023',
  module: 'esnext',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
  inlineSourceMap: true,
};

const isTypeScript = (url) => url.startsWith(ROOT) && new URL(url).pathname.endsWith('.ts');

export function resolve(specifier, context, nextResolve) {
  const { parentURL = '' } = context;
  if (!specifier.startsWith('.') || !isTypeScript(parentURL)) return nextResolve(specifier, context);
  const wanted = new URL(specifier, parentURL).href;
  const source = wanted.replace(/\.js$/, '.ts');
  if (!existsSync(new URL(source))) return nextResolve(specifier, context);
  if (!wanted.startsWith(`${ROOT}test/`)) return nextResolve(wanted.replace(ROOT, `${ROOT}dist/`), context);
  // The runner gives each suite a query of its own. With it, each gets its own copy of the helpers, and of their hooks.
  return { url: source + new URL(parentURL).search, shortCircuit: true };
}

const compiled = new Map();

export function load(url, context, nextLoad) {
  if (!isTypeScript(url)) return nextLoad(url, context);
  const fileName = fileURLToPath(url);
  if (!compiled.has(fileName))
    compiled.set(
      fileName,
      ts.transpileModule(readFileSync(fileName, 'utf8'), { fileName, compilerOptions: COMPILER_OPTIONS }),
    );
  return { format: 'module', source: compiled.get(fileName).outputText, shortCircuit: true };
}
