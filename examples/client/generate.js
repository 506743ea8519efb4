// Writes api.d.ts from the store's OpenAPI document. `npx openapi-typescript` does the same, but types a file as a string.
import { writeFileSync } from 'node:fs';
import openapi, { astToString } from 'openapi-typescript';
import ts from 'typescript';

const types = await openapi(new URL('../../openapi.json', import.meta.url), {
  transform: ({ format }) => (format === 'binary' ? ts.factory.createTypeReferenceNode('Blob') : undefined),
});
writeFileSync(new URL('api.d.ts', import.meta.url), astToString(types));
