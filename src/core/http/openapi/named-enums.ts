import type { OpenAPIObject } from '@nestjs/swagger';
import { ENUM_ID, enumNameOf } from '#core/validation/enums.js';

type Node = Record<string, unknown>;

const OPEN = 'x-open-enum';
const OPEN_NOTE = ' More values may come, so be ready for one that you do not know.';

/** Moves each named enum into `components.schemas`, and leaves a `$ref` at the fields and parameters that take it. */
export function hoistEnums(document: OpenAPIObject): void {
  const schemas = (document.components?.schemas ?? {}) as Record<string, Node>;
  const ids = new Map<string, number>();

  for (const holder of [...nodesIn(document)].filter((node) => typeof node[ENUM_ID] === 'number')) {
    const { [ENUM_ID]: id, [OPEN]: open } = holder as { [ENUM_ID]: number; [OPEN]?: true };
    // Swagger leaves a parameter's extensions beside its schema.
    const schema = (holder.schema ?? holder) as Node;
    for (const keyword of [ENUM_ID, OPEN]) Reflect.deleteProperty(holder, keyword);
    const named = enumNameOf(id);
    if (!named) {
      if (open) schema[OPEN] = true;
      continue;
    }

    const { name, description } = named;
    if (name in schemas && ids.get(name) !== id) throw new Error(`Two schemas are named ${name}. Rename the enum.`);
    ids.set(name, id);
    const listed = schema.enum as unknown[];
    schemas[name] ??= { type: 'string', enum: listed.filter((value) => value !== null), description };
    if (open) Object.assign(schemas[name], { description: description + OPEN_NOTE, [OPEN]: true });

    const reference = { $ref: `#/components/schemas/${name}` };
    delete schema.type;
    delete schema.enum;
    Object.assign(schema, listed.includes(null) ? { anyOf: [reference, { type: 'null' }] } : reference);
  }
}

function* nodesIn(value: unknown): Generator<Node> {
  if (typeof value !== 'object' || value === null) return;
  yield value as Node;
  for (const inner of Object.values(value)) yield* nodesIn(inner);
}
