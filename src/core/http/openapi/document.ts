import type { INestApplication } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { VERSION } from '#core/config/version.js';
import { pluginWebhookTypes } from '#core/messaging/events/plugin-webhooks.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import { describeCustomFields } from '#core/validation/custom-fields/custom-values-field.js';
import { ProblemDto } from '../problem.dto.js';
import { addEnumValues, addErrors, additionsIn } from './additions.js';
import { GUIDE } from './guide.js';
import { hoistEnums } from './named-enums.js';
import * as refine from './refinements.js';
import { HEADERS } from './responses.js';
import { tagsOf } from './tags.js';
import { addPluginWebhooks } from './webhooks.js';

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

  // What plugins declare is read from the modules, because a preview of the application creates no provider.
  const modules = app.get(ModulesContainer);
  const additions = additionsIn(modules);

  for (const item of Object.values(document.paths)) {
    for (const [method, operation] of Object.entries(item as Record<string, refine.Operation>)) {
      if (method === 'get') refine.describeNotModified(operation);
      refine.describeFiles(operation);
      refine.placeExamples(operation);
      refine.hoistWebhooks(document, operation);
      refine.relaxOptionalBody(document, operation);
      addErrors(operation, additions);
      refine.shareErrorResponses(document, operation);
    }
  }
  const customFields = new CustomFieldRegistry(modules);
  for (const schema of Object.values(document.components.schemas ?? {})) {
    refine.describeDefaults(schema);
    describeCustomFields(schema, customFields);
    refine.describePage(schema);
  }
  hoistEnums(document);
  addEnumValues(document, additions);
  addPluginWebhooks(document, pluginWebhookTypes(modules));
  document.tags = tagsOf(document);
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
