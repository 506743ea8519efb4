// What a program that was written against one OpenAPI document would trip over in another.

interface Schema {
  $ref?: string;
  allOf?: Schema[];
  anyOf?: Schema[];
  type?: string | string[];
  enum?: unknown[];
  required?: string[];
  properties?: Record<string, Schema>;
  items?: Schema;
  additionalProperties?: Schema | boolean;
  [keyword: string]: unknown;
}

/** A parameter, a body or an answer. */
interface Part {
  $ref?: string;
  name?: string;
  in?: string;
  required?: boolean;
  schema?: Schema;
  content?: Record<string, { schema?: Schema }>;
  headers?: object;
}

interface Operation {
  operationId: string;
  'x-access'?: string;
  parameters?: Part[];
  requestBody?: Part;
  responses: Record<string, Part>;
}

type Paths = Record<string, Record<string, Operation>>;

export interface Document {
  paths: Paths;
  webhooks: Paths;
  components: { schemas: Record<string, Schema> };
}

/** Whether the program sends the value, or reads it. */
type Way = 'sent' | 'read';

const ACCESS = ['public', 'user', 'editor', 'admin'];
const UPPER_LIMITS = ['maximum', 'maxLength', 'maxItems', 'maxProperties'];
const LOWER_LIMITS = ['minimum', 'minLength', 'minItems'];

const lacking = <T>(all: T[] = [], present: T[] = []): T[] => all.filter((one) => !present.includes(one));
/** An error answer is named after its codes. */
const codesOf = (answer?: Part): string[] => answer?.$ref?.split('/').at(-1)?.split('-or-') ?? [];

function flat(document: Document, { $ref, allOf = [], anyOf = [], ...own }: Schema): Schema {
  const named = $ref ? [document.components.schemas[$ref.split('/').at(-1) ?? ''] ?? {}] : [];
  const parts = [...[...named, ...allOf, ...anyOf].map((part) => flat(document, part)), own];
  return { ...(Object.assign({}, ...parts) as Schema), type: [...new Set(parts.flatMap(({ type }) => type ?? []))] };
}

export function breakingChanges(released: Document, now: Document): string[] {
  const found: string[] = [];
  const note = (at: string, what: string, names: unknown[] = ['']): void => {
    found.push(...names.map((name) => `${at}: ${what} ${String(name)}`.trim()));
  };

  function schemas(at: string, way: Way, before: Schema = {}, after: Schema = {}): void {
    const [was, is] = [flat(released, before), flat(now, after)];
    const [wasTypes, isTypes] = [was.type as string[], is.type as string[]];
    note(at, 'lost the value', is.enum ? lacking(was.enum, [...is.enum, null]) : []);
    note(at, 'lost the field', lacking(Object.keys(was.properties ?? {}), Object.keys(is.properties ?? {})));
    if (way === 'read') {
      note(at, 'can now be', lacking(isTypes, wasTypes));
      // Typed clients switch on an enum, unless the document says that it is open.
      if (was.enum && !is['x-open-enum']) note(at, 'gained the value', lacking(is.enum ?? ['of any kind'], was.enum));
      note(
        at,
        'may now leave out',
        lacking(was.required, is.required).filter((name) => is.properties?.[name]),
      );
      if (was.format !== undefined && was.format !== is.format) note(at, 'changed its format');
    } else {
      note(at, 'can no longer be', lacking(wasTypes, isTypes));
      note(at, 'now needs', lacking(is.required, was.required));
      note(
        at,
        'lowered its',
        UPPER_LIMITS.filter((key) => Number(is[key]) < Number(was[key] ?? Infinity)),
      );
      note(
        at,
        'raised its',
        LOWER_LIMITS.filter((key) => Number(is[key]) > Number(was[key] ?? -Infinity)),
      );
      note(
        at,
        'changed its',
        ['format', 'pattern'].filter((key) => is[key] !== undefined && is[key] !== was[key]),
      );
      if ('default' in was && JSON.stringify(was.default) !== JSON.stringify(is.default))
        note(at, 'changed its default');
      if (is.enum && !was.enum) note(at, 'now takes only some values');
    }
    for (const [name, field] of Object.entries(was.properties ?? {}))
      if (is.properties?.[name]) schemas(`${at}.${name}`, way, field, is.properties[name]);
    if (was.items) schemas(`${at}[]`, way, was.items, is.items);
    if (typeof was.additionalProperties === 'object' && typeof is.additionalProperties === 'object')
      schemas(`${at}.*`, way, was.additionalProperties, is.additionalProperties);
  }

  function parts(at: string, way: Way, was?: Part, is?: Part): void {
    if (way === 'sent' && is?.required && !was?.required) note(at, 'is now required');
    if (was && !is) note(at, 'is gone');
    if (!was || !is) return;
    note(at, 'lost the header', lacking(Object.keys(was.headers ?? {}), Object.keys(is.headers ?? {})));
    if (was.schema) schemas(at, way, was.schema, is.schema);
    for (const [type, { schema }] of Object.entries(was.content ?? {})) {
      if (is.content?.[type]) schemas(at, way, schema, is.content[type].schema);
      else note(at, 'lost the media type', [type]);
    }
  }

  function operations(at: string, way: Way, was: Operation, is: Operation): void {
    if (was.operationId !== is.operationId) note(at, 'changed its operationId');
    if (ACCESS.indexOf(is['x-access'] ?? '') > ACCESS.indexOf(was['x-access'] ?? '')) note(at, 'needs a higher role');
    for (const name of new Set(
      [was, is].flatMap(({ parameters = [] }) => parameters.map((one) => `${one.in} ${one.name}`)),
    )) {
      const [before, after] = [was, is].map(({ parameters }) =>
        parameters?.find((one) => `${one.in} ${one.name}` === name),
      );
      parts(`${at} ${name}`, way, before, after);
    }
    parts(`${at} body`, way, was.requestBody, is.requestBody);
    for (const [status, answer] of Object.entries(was.responses)) {
      if (answer.$ref)
        note(`${at} ${status}`, 'lost the code', lacking(codesOf(answer), codesOf(is.responses[status])));
      else parts(`${at} ${status}`, 'read', answer, is.responses[status]);
    }
  }

  for (const [kind, way] of [
    ['paths', 'sent'],
    ['webhooks', 'read'],
  ] as const) {
    for (const [path, methods] of Object.entries(released[kind])) {
      for (const [method, was] of Object.entries(methods)) {
        const [at, is] = [`${method.toUpperCase()} ${path}`, now[kind][path]?.[method]];
        if (is) operations(at, way, was, is);
        else note(at, 'is gone');
      }
    }
  }
  // Generated clients name their types after these.
  note(
    'components',
    'lost the schema',
    lacking(Object.keys(released.components.schemas), Object.keys(now.components.schemas)),
  );
  schemas('an error', 'read', released.components.schemas.Problem, now.components.schemas.Problem);
  return found;
}
