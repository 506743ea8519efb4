import { brief, ok } from '#testing/index.js';

export { brief, ok };

/** How often each brief answer came. */
export function tally(answers) {
  const counts = {};
  for (const answer of answers) counts[brief(answer)] = (counts[brief(answer)] ?? 0) + 1;
  return counts;
}

/** A value made of a schema's examples, as Swagger UI offers it. */
export function exampleOf(document, schema) {
  const { $ref, allOf, anyOf, properties, items, ...rest } = schema;
  if ('example' in rest) return rest.example;
  if ($ref) return exampleOf(document, document.components.schemas[$ref.split('/').at(-1)]);
  if (allOf ?? anyOf) return exampleOf(document, (allOf ?? anyOf)[0]);
  if (items) return [exampleOf(document, items)];
  if (!properties) throw new Error(`There is no example in ${JSON.stringify(schema)}`);
  return Object.fromEntries(Object.entries(properties).map(([name, inner]) => [name, exampleOf(document, inner)]));
}
