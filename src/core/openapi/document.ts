import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { VERSION } from '../config/version.js';
import { PROBLEM_JSON, ProblemDto } from '../http/problem.dto.js';
import { GUIDE } from './guide.js';
import { header, HEADERS } from './responses.js';

type Operation = NonNullable<OpenAPIObject['paths'][string]['get']>;

/** The OpenAPI document of an application's routes. It does not depend on the settings. */
export function buildDocument(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Tillhouse')
    .setVersion(VERSION)
    .setDescription(GUIDE)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addServer('/')
    .addBearerAuth({ type: 'http', scheme: 'bearer', description: 'The `accessToken` from signing in, or an API key.' })
    .build();
  const document = withoutDtoSuffix(SwaggerModule.createDocument(app, base, { extraModels: [ProblemDto] }));
  document.components = { ...document.components, headers: HEADERS, responses: {} };

  for (const item of Object.values(document.paths)) {
    for (const [method, operation] of Object.entries(item as Record<string, Operation>)) {
      if (method === 'get') describeNotModified(operation);
      describeFiles(operation);
      relaxOptionalBody(document, operation);
      shareErrorResponses(document, operation);
    }
  }
  return document;
}

/** The methods that the document knows at a path. */
export function methodsAt(document: OpenAPIObject, path: string): string[] {
  const segments = path.replace(/(.)\/$/, '$1').split('/');
  const methods = Object.entries(document.paths).flatMap(([template, item]) => {
    const parts = template.split('/');
    const matches = parts.every((part, index) => part === segments[index] || (part.startsWith('{') && segments[index]));
    return matches && parts.length === segments.length ? Object.keys(item).map((method) => method.toUpperCase()) : [];
  });
  return [...new Set(methods.includes('GET') ? [...methods, 'HEAD'] : methods)].sort();
}

/** Clients get `Product`, not `ProductDto`. */
function withoutDtoSuffix(document: OpenAPIObject): OpenAPIObject {
  const schemas = Object.entries(document.components?.schemas ?? {}).map(([name, schema]) => [
    name.replace(/Dto$/, ''),
    schema,
  ]);
  const renamed = {
    ...document,
    components: { ...document.components, schemas: Object.fromEntries(schemas) as object },
  };
  return JSON.parse(JSON.stringify(renamed).replace(/("#\/components\/schemas\/\w+)Dto"/g, '$1"')) as OpenAPIObject;
}

function describeNotModified(operation: Operation): void {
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

/** Swagger's decorators cannot put a file beside JSON in one response. */
function describeFiles(operation: Operation & { 'x-files'?: string[] }): void {
  const answer = operation.responses['200'];
  if (!answer || '$ref' in answer) return;
  for (const type of operation['x-files'] ?? [])
    answer.content = { ...answer.content, [type]: { schema: { type: 'string', format: 'binary' } } };
  delete operation['x-files'];
}

/** A body without a required field may be left out. */
function relaxOptionalBody(document: OpenAPIObject, { requestBody }: Operation): void {
  if (!requestBody || !('content' in requestBody)) return;
  const { $ref } = (requestBody.content['application/json']?.schema ?? {}) as { $ref?: string };
  const schema = document.components?.schemas?.[$ref?.split('/').at(-1) ?? ''];
  if (schema) requestBody.required = 'required' in schema;
}

function shareErrorResponses({ components }: OpenAPIObject, { responses }: Operation): void {
  for (const [status, response] of Object.entries(responses)) {
    const examples = response && 'content' in response ? response.content?.[PROBLEM_JSON]?.examples : undefined;
    if (!response || !examples || !components?.responses) continue;
    const name = Object.keys(examples).join('-or-');
    components.responses[name] = response;
    responses[status] = { $ref: `#/components/responses/${name}` };
  }
}
