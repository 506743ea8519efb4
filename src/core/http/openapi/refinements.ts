// What Swagger's decorators cannot say, added to the document that they make.
import type { OpenAPIObject } from '@nestjs/swagger';
import { PROBLEM_JSON } from '../problem.dto.js';
import { header } from './responses.js';

export type Operation = NonNullable<OpenAPIObject['paths'][string]['get']>;

export function describeNotModified(operation: Operation): void {
  const answer = operation.responses['200'];
  if (!answer || !('headers' in answer) || !answer.headers?.ETag) return;
  operation.responses['304'] = { description: 'Nothing has changed.', headers: header('ETag') };
  operation.parameters?.push({
    name: 'If-None-Match',
    in: 'header',
    description: 'The `ETag` you hold. If nothing has changed, the answer is 304.',
    schema: { type: 'string' },
  });
}

export function describeFiles(operation: Operation & { 'x-files'?: string[] }): void {
  const answer = operation.responses['200'];
  if (!answer || '$ref' in answer) return;
  for (const type of operation['x-files'] ?? [])
    answer.content = { ...answer.content, [type]: { schema: { type: 'string', format: 'binary' } } };
  delete operation['x-files'];
}

/** A body without a required field may be left out. */
export function relaxOptionalBody(document: OpenAPIObject, { requestBody }: Operation): void {
  if (!requestBody || !('content' in requestBody)) return;
  const { $ref } = (requestBody.content['application/json']?.schema ?? {}) as { $ref?: string };
  const schema = document.components?.schemas?.[$ref?.split('/').at(-1) ?? ''];
  if (schema) requestBody.required = 'required' in schema;
}

export function shareErrorResponses({ components }: OpenAPIObject, { responses }: Operation): void {
  for (const [status, response] of Object.entries(responses)) {
    const examples = response && 'content' in response ? response.content?.[PROBLEM_JSON]?.examples : undefined;
    if (!response || !examples || !components?.responses) continue;
    const name = Object.keys(examples).join('-or-');
    components.responses[name] = response;
    responses[status] = { $ref: `#/components/responses/${name}` };
  }
}

/** "Try it out" sends every example that it finds, so a filter has none. */
export function placeExamples(operation: Operation & { 'x-example'?: object }): void {
  const body =
    operation.requestBody && 'content' in operation.requestBody
      ? operation.requestBody.content['application/json']
      : undefined;
  if (body && operation['x-example']) body.example = operation['x-example'];
  delete operation['x-example'];
  for (const parameter of operation.parameters ?? []) {
    if ('in' in parameter && parameter.in === 'query' && parameter.schema && 'example' in parameter.schema)
      delete parameter.schema.example;
  }
}

export function hoistWebhooks(document: OpenAPIObject, operation: Operation & { 'x-webhooks'?: object }): void {
  if (operation['x-webhooks']) Object.assign(document, { webhooks: operation['x-webhooks'] });
  delete operation['x-webhooks'];
}

/** Client generators make a field with a `default` required, so the default goes into its description. */
export function describeDefaults(schema: object): void {
  const { properties = {} } = schema as { properties?: Record<string, { default?: unknown; description?: string }> };
  for (const property of Object.values(properties)) {
    if (property.default === undefined) continue;
    property.description = `${property.description ?? ''} By default \`${JSON.stringify(property.default)}\`.`.trim();
    delete property.default;
  }
}

/** A class that extends `PageOf` needs no description of its own. */
export function describePage(schema: object): void {
  const page = schema as { description?: string; properties?: Record<string, { items?: { $ref?: string } }> };
  const item = page.properties?.nextCursor && page.properties.items?.items?.$ref?.split('/').at(-1);
  if (item) page.description ??= `One page of \`${item}\` items. Pass \`nextCursor\` as \`cursor\` for the next.`;
}
