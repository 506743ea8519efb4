import type { Html } from '#core/common/html.js';
import type { Visit } from '#web/kit/visit.js';
import { link } from '#web/kit/widgets.js';

/** A link to the editor of a pricing rule, or only its name for someone who may not open that. */
export function editLink(visit: Visit, path: string, name: string): Html | string {
  return visit.may('pricing:write') ? link(path, name) : name;
}
