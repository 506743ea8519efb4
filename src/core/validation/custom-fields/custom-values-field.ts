import { IsObject } from 'class-validator';
import { field } from '../field.js';
import type { CustomFieldRegistry } from './custom-field-registry.js';
import { type CustomField, type CustomFieldOwner, mayEdit, type Writer } from './custom-field.js';

const MARK = 'x-custom-fields';

interface Use {
  owner: CustomFieldOwner;
  /** Who sends the values. An answer has none. */
  writer?: Writer;
}

interface Property {
  [MARK]?: Use;
}

/**
 * The `customFields` of an answer or, with a `writer`, of a body. DTOs are shared by all stores in a process, so the
 * service checks the values, through CustomFieldRegistry.merge().
 */
export function CustomValuesField(owner: CustomFieldOwner, writer?: Writer): PropertyDecorator {
  const description = writer
    ? "Values for the fields that the store's plugins declare. Those left out stay as they are."
    : "The fields that the store's plugins declare. Only staff see the private ones.";
  const use: Use = { owner, writer };
  return field(
    { description, example: {}, optional: writer !== undefined },
    { type: Object, additionalProperties: true, [MARK]: use },
    IsObject(),
  );
}

/** Gives each `customFields` of an OpenAPI schema the fields that this store declares. */
export function describeCustomFields(schema: object, registry: CustomFieldRegistry): void {
  const { properties = {} } = schema as { properties?: Record<string, Property> };
  for (const [name, { [MARK]: use, ...property }] of Object.entries(properties)) {
    if (use) properties[name] = { ...property, ...declaredSchema(registry.fieldsOf(use.owner), use.writer) };
  }
}

function declaredSchema(declared: CustomField[], writer: Writer | undefined): object {
  if (declared.length === 0) return {};
  const fields = declared.filter((field) => !writer || mayEdit(writer, field));
  const required = writer ? [] : fields.filter((field) => field.public).map(({ name }) => name);
  return {
    properties: Object.fromEntries(fields.map((field) => [field.name, schemaOf(field)])),
    additionalProperties: false,
    ...(required.length > 0 && { required }),
    ...(!writer && { example: Object.fromEntries(fields.map(({ name, initial }) => [name, initial])) }),
  };
}

/** Swagger's decorators say `nullable`, where OpenAPI 3.1 lists `null` as a type. */
function schemaOf({ schema: { nullable, ...schema } }: CustomField): object {
  if (!nullable) return schema;
  return { ...schema, type: [schema.type, 'null'], ...(schema.enum && { enum: [...schema.enum, null] }) };
}
