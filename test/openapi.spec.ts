import { readFileSync } from 'node:fs';
import { hoistEnums } from '../src/core/http/openapi/named-enums.js';
import { enumSchema, nameEnum } from '../src/core/validation/enums.js';
import { Contract } from '../src/testing/contract.js';

const document = JSON.parse(readFileSync('openapi.json', 'utf8'));
const { schemas } = document.components;

/** The JSON pointer of each object within `value` that has `keyword`. */
function placesOf(keyword, value, place) {
  if (typeof value !== 'object' || value === null) return [];
  const inner = Object.entries(value).flatMap(([key, child]) => placesOf(keyword, child, `${place}/${key}`));
  return keyword in value && !place.endsWith('/properties') ? [place, ...inner] : inner;
}

it('describes every schema: give its class @ApiSchema({ description })', () => {
  expect(Object.keys(schemas).filter((name) => !schemas[name].description)).toEqual([]);
});

// Error answers list their own codes, and a webhook its one type. Neither is a type that a client would name.
it('inlines no enum: give its array a name with nameEnum()', () => {
  const places = [...placesOf('enum', schemas, 'schemas'), ...placesOf('enum', document.paths, 'paths')];

  expect(places).toContain('schemas/OrderStatus');
  expect(places.filter((place) => !/^schemas\/\w+$/.test(place))).toEqual([]);
});

it('gives examples that their own schemas accept', () => {
  const contract = new Contract(document);
  const places = placesOf('example', schemas, 'components/schemas');
  const exampleAt = (place) => place.split('/').reduce((value, key) => value[key], document).example;

  expect(places.length).toBeGreaterThan(300);
  expect(places.filter((place) => contract.mismatch(place, exampleAt(place)))).toEqual([]);
});

it('leads with buying', () => {
  const names = document.tags.map(({ name }) => name);

  expect(names.slice(0, 8)).toEqual([
    'Products',
    'Categories',
    'Search',
    'Variants',
    'Images',
    'Carts',
    'Orders',
    'Payments',
  ]);
});

it('marks the enums that may gain values, and no other', () => {
  const open = Object.keys(schemas).filter((name) => schemas[name]['x-open-enum']);

  expect(open.sort()).toEqual([
    'AuditAction',
    'EventType',
    'ImportFormat',
    'PaymentProvider',
    'StoreLanguage',
    'WebhookDeliveryType',
  ]);
});

describe('hoistEnums', () => {
  const hoisted = (properties) => {
    const small = { paths: {}, components: { schemas: { Parcel: { properties } } } };
    hoistEnums(small);
    return small.components.schemas;
  };

  it('leaves an enum without a name in its place', () => {
    expect(hoisted({ size: enumSchema(['s', 'm'], true) })).toEqual({
      Parcel: { properties: { size: { type: 'string', enum: ['s', 'm'], 'x-open-enum': true } } },
    });
  });

  it('refuses a name that another schema has', () => {
    const size = () => enumSchema(nameEnum(['s'], 'Size', 'A size.'));

    expect(() => hoisted({ inner: size(), outer: size() })).toThrow('Two schemas are named Size.');
    expect(() => hoisted({ kind: enumSchema(nameEnum(['box'], 'Parcel', 'A kind.')) })).toThrow('named Parcel.');
  });
});
