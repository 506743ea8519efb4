import type { Feature } from './feature.js';

/** Where the generator writes: a checkout of Tillhouse, or a project that has it installed. */
export interface Workspace {
  /** The folder that has a folder for each module. */
  modulesFolder: string;
  /** The module, its pages and its test, which differ between the two, by their paths. */
  filesOf(feature: Feature): Record<string, string>;
  /** The new text of each file that must list the module. */
  editsFor(feature: Feature): Record<string, string>;
  /** The templates import from `tillhouse`. This adapts a file's imports to the workspace. */
  adaptImports(code: string): string;
  /** The npm script that builds the new code, and refreshes what is made from it. */
  buildScript: string;
  testCommand(feature: Feature): string;
}
