// Writes the typed client's types and its table of routes from openapi.json. Every build runs it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import openapiTypes, { astToString, stringToAST } from 'openapi-typescript';

const FOLDER = 'src/client/generated';
const NOTICE = '// Written by scripts/generate-client.js at each build.\n';
const document = JSON.parse(readFileSync('openapi.json', 'utf8'));

const typeFrom = (source) => stringToAST(`type T = ${source}`)[0].type;

function transform(schema) {
  if (schema.format === 'binary') return typeFrom('Blob');
  // Not `'a' | (string & {})`: openapi-fetch would turn that into an object type in every answer.
  return schema['x-open-enum'] ? typeFrom('string') : undefined;
}

function retryOf(method, { parameters = [], 'x-safe-to-repeat': safe }) {
  if (parameters.some((one) => one.in === 'header' && one.name === 'Idempotency-Key')) return 'with-key';
  return (safe ?? (method === 'get' || method === 'put')) ? 'safe' : 'never';
}

function signsIn({ responses, 'x-access': access }) {
  const answer = (responses[200] ?? responses[201])?.content?.['application/json']?.schema;
  return access === 'public' && answer?.$ref === '#/components/schemas/Tokens';
}

const routes = Object.entries(document.paths)
  // The first match counts, so /users/me must come before /users/{id}.
  .sort(([a], [b]) => a.split('{').length - b.split('{').length)
  .flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({
      method: method.toUpperCase(),
      path,
      retry: retryOf(method, operation),
      signsIn: signsIn(operation),
    })),
  );

mkdirSync(FOLDER, { recursive: true });
writeFileSync(`${FOLDER}/api.ts`, NOTICE + astToString(await openapiTypes(document, { transform })));
writeFileSync(
  `${FOLDER}/routes.ts`,
  `${NOTICE}export const ROUTES = [\n${routes.map((route) => `  ${JSON.stringify(route)},\n`).join('')}] as const;\n`,
);
