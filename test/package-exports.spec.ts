import { readdirSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import ts from 'typescript';
import * as library from '../src/index.js';

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts') && !name.endsWith('.spec.ts'))
  .map((name) => resolve('src', name));

test('every export of the package has a doc comment', () => {
  // Only our own files are read, which takes a tenth of the time.
  const program = ts.createProgram(sources, {
    module: ts.ModuleKind.NodeNext,
    customConditions: ['tillhouse-source'],
    noResolve: true,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exported = ['src/index.ts', 'src/testing/index.ts'].flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(resolve(entry)))),
  );
  const bare = exported.filter((symbol) => {
    const declared = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return declared.getDocumentationComment(checker).length === 0;
  });

  expect(exported.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(library)));
  expect(bare.map(({ name }) => name)).toEqual([]);
});

test('every event is exported', async () => {
  const paths = sources.filter((name) => name.endsWith('.events.ts')).map((name) => relative('test', name));
  const files = await Promise.all(paths.map((path) => import(path.replace(/\.ts$/, '.js'))));
  const events = files.flatMap((file) => Object.entries(file)).filter(([, value]) => typeof value.type === 'string');

  expect(events.map(([name]) => name)).toContain('OrderPaid');
  expect(events.filter(([name, event]) => library[name] !== event).map(([name]) => name)).toEqual([]);
});
