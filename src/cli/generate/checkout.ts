import { readFileSync } from 'node:fs';
import { withEntries } from './source-edits.js';
import { e2eTest } from './templates/e2e-test.js';
import { importLine } from './templates/imports.js';
import { nestModule } from './templates/layers.js';
import { areaOf, pages } from './templates/pages.js';
import type { Workspace } from './workspace.js';

export const APP_MODULE = 'src/app.module.ts';

const INDEX_FILES = ['src/index.ts', 'src/plugin-api/events.ts'];

const TEST_HEAD = `import type { Client } from '#testing/client.js';
import { brief, ok } from './support/client.js';
import { useStore } from './support/store.js';

const store = useStore();`;

export const checkout: Workspace = {
  modulesFolder: 'src/modules',
  buildScript: 'openapi',

  filesOf(feature) {
    const { one, many } = feature.names;
    return {
      [`src/modules/${many}/${many}.module.ts`]: nestModule(feature, false),
      [`src/web/${areaOf(feature)}/${one}.pages.ts`]: pages(feature, `#modules/${many}`),
      [`test/${feature.names.typed}.e2e-spec.ts`]: e2eTest(feature, TEST_HEAD),
    };
  },

  editsFor(feature) {
    const { One, Many, one, many } = feature.names;
    const areaModule = `src/web/${areaOf(feature)}/${areaOf(feature)}.module.ts`;
    const module = { name: `${Many}Module`, from: `#modules/${many}/${many}.module.js` };
    return {
      [APP_MODULE]: withEntries(APP_MODULE, { place: /const MODULES = \[[^\]]*/, ...module }),
      [areaModule]: withEntries(
        areaModule,
        { place: /imports: \[[^\]]*/, ...module },
        { place: /providers: \[[^\]]*/, name: `${One}Pages`, from: `./${one}.pages.js` },
      ),
    };
  },

  /** Each name comes from the file that the package exports it from. */
  adaptImports(code) {
    const index = INDEX_FILES.map((path) => readFileSync(path, 'utf8')).join('\n');
    const exports = [...index.matchAll(/^export (?:type )?\{([^}]*)\} from '(.*)';/gm)];
    return code.replace(
      /^import (type )?\{ (.*) \} from 'tillhouse';/m,
      (_, type: string | undefined, list: string) => {
        const names = new Map<string, string[]>();
        for (const name of list.split(', ')) {
          const pattern = new RegExp(`\\b${name.replace('type ', '')}\\b`);
          const path = exports.find(([, exported = '']) => pattern.test(exported))?.[2];
          if (!path) throw new Error(`The package no longer exports ${name}, which generated code needs.`);
          names.set(path, [...(names.get(path) ?? []), (type ?? '') + name]);
        }
        return [...names]
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(([path, imported]) => importLine(path, imported))
          .join('\n');
      },
    );
  },

  testCommand: ({ names }) => `npm test -- test/${names.typed}`,
};
