import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

const pointer = (...parts) => parts.map((part) => encodeURIComponent(part.replaceAll('/', '~1'))).join('/');

/** An answer may hold no field that its schema leaves out. */
function closed(document) {
  const schemas = Object.entries(document.components.schemas).map(([name, schema]) => [
    name,
    { additionalProperties: false, ...schema },
  ]);
  return { ...document, components: { ...document.components, schemas: Object.fromEntries(schemas) } };
}

/** Checks answers against the OpenAPI document that the store serves. */
export class Contract {
  constructor(document) {
    this.document = document;
    this.ajv = addFormats(new Ajv2020({ strict: false, allErrors: true }));
    this.ajv.addFormat('idn-email', /^\S+@\S+$/).addSchema(closed(document), 'api');
    this.operations = Object.entries(document.paths)
      .flatMap(([path, item]) =>
        Object.entries(item).map(([method, operation]) => ({
          ...operation,
          path,
          method: method.toUpperCase(),
          pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]+')}$`),
        })),
      )
      .sort((a, b) => a.path.split('{').length - b.path.split('{').length);
  }

  check(method, path, { status, headers, body }) {
    const fail = (complaint) => {
      throw new Error(`${method} ${path} answered ${status} ${JSON.stringify(body)}, ${complaint}`);
    };
    const conforms = (location) => {
      const validate = this.ajv.getSchema(`api#/${location}`);
      if (!validate(body)) fail(`against its schema: ${JSON.stringify(validate.errors)}`);
    };
    if (!headers.has('x-request-id')) fail('without X-Request-Id');

    const operation = this.operations.find((known) => known.method === method && known.pattern.test(path));
    if (!operation) {
      if (status !== 404 && status !== 405) fail('but is not documented');
      return conforms('components/schemas/Problem');
    }
    const listed = operation.responses[status] ?? fail('a status that is not documented');
    const shared = listed.$ref?.split('/').at(-1);
    const response = shared ? this.document.components.responses[shared] : listed;
    for (const name of Object.keys(response.headers ?? {})) if (!headers.has(name)) fail(`without ${name}`);
    if (!response.content) return body === undefined ? undefined : fail('a body that is not documented');

    const type = headers.get('content-type')?.split(';')[0];
    if (!response.content[type]) fail(`as ${type}`);
    const location = shared
      ? pointer('components', 'responses', shared)
      : pointer('paths', operation.path, method.toLowerCase(), 'responses', String(status));
    if (type.endsWith('json')) conforms(`${location}/${pointer('content', type, 'schema')}`);
  }

  /** A value made of a schema's examples, as Swagger UI offers it. */
  exampleOf(schema) {
    const { $ref, allOf, type, properties, items, ...rest } = schema;
    if ('example' in rest) return rest.example;
    if (rest.examples) return rest.examples[0];
    if ($ref) return this.exampleOf(this.document.components.schemas[$ref.split('/').at(-1)]);
    if (allOf) return this.exampleOf(allOf[0]);
    if (type === 'array') return [this.exampleOf(items)];
    if (!properties) throw new Error(`There is no example in ${JSON.stringify(schema)}`);
    return Object.fromEntries(Object.entries(properties).map(([name, inner]) => [name, this.exampleOf(inner)]));
  }
}
