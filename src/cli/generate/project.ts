import { CONFIG_SOURCE } from '../project/build.js';
import { withEntries } from './source-edits.js';
import { e2eTest } from './templates/e2e-test.js';
import { nestModule } from './templates/layers.js';
import { pages } from './templates/pages.js';
import type { Workspace } from './workspace.js';

const TEST_HEAD = `import { after, before, beforeEach, it } from 'node:test';
import { expect } from 'expect';
import { brief, type Client, ok, TestStore } from 'tillhouse/testing';
import config from '../tillhouse.config.js';

const store = new TestStore();
before(() => store.start({}, config));
after(() => store.stop());`;

/** The start of the list, outside a comment. Its end cannot be found without parsing the options of other plugins. */
const PLUGINS = /^(?!\s*(?:\/\/|\/?\*)).*?\bplugins:\s*\[/m;

export const project: Workspace = {
  modulesFolder: 'src/plugins',
  buildScript: 'build',

  filesOf(feature) {
    const { one, many } = feature.names;
    return {
      [`src/plugins/${many}/${many}.module.ts`]: nestModule(feature, true),
      [`src/plugins/${many}/${one}.pages.ts`]: pages(feature, '.'),
      [`test/${feature.names.typed}.test.ts`]: e2eTest(feature, TEST_HEAD),
    };
  },

  editsFor({ names: { Many, many } }) {
    const from = `./src/plugins/${many}/${many}.module.js`;
    return { [CONFIG_SOURCE]: withEntries(CONFIG_SOURCE, { place: PLUGINS, name: `${Many}Module`, from }) };
  },

  adaptImports: (code) => code,
  testCommand: () => 'npm test',
};
