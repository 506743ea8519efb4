import type { Field } from './fields.js';
import type { Names } from './names.js';

/** What the templates are filled from. */
export interface Feature {
  names: Names;
  fields: Field[];
  owned: boolean;
}
