import { snakeCase } from '#core/database/naming-strategy.js';
import { DECIMAL_PRECISION, DECIMAL_SCALE } from '#core/validation/decimal-field.js';
import { camel, Names, wordsOf } from './names.js';

interface Kind {
  sql: string;
  ts: string;
  decorator: string;
  /** The decorator's own options. */
  options?: string;
  /** Two values for the generated test, as code, the second the later or the larger. */
  samples: [string, string];
}

const KINDS: Record<string, Kind> = {
  string: {
    sql: 'text',
    ts: 'string',
    decorator: 'TextField',
    options: "max: 200, example: 'Example'",
    samples: ["'First'", "'Second'"],
  },
  text: {
    sql: 'text',
    ts: 'string',
    decorator: 'RawTextField',
    options: "max: 10_000, example: 'Some text.'",
    samples: ["'First\\ntext'", "'Second text'"],
  },
  integer: {
    sql: 'integer',
    ts: 'number',
    decorator: 'IntegerField',
    options: 'min: -2_147_483_648, max: 2_147_483_647, example: 1',
    samples: ['1', '2'],
  },
  decimal: {
    sql: `numeric(${DECIMAL_PRECISION}, ${DECIMAL_SCALE})`,
    ts: 'number',
    decorator: 'DecimalField',
    samples: ['-0.000_001', '999_999_999.999_999'],
  },
  money: { sql: 'bigint', ts: 'number', decorator: 'MoneyField', samples: ['1999', '999_999_999_999'] },
  boolean: { sql: 'boolean', ts: 'boolean', decorator: 'BooleanField', samples: ['false', 'true'] },
  date: { sql: 'date', ts: 'string', decorator: 'DateField', samples: ["'2027-03-01'", "'2027-04-01'"] },
  datetime: {
    sql: 'timestamptz',
    ts: 'Date',
    decorator: 'TimeField',
    samples: ["'2027-03-01T09:30:00.000Z'", "'2027-04-01T09:30:00.000Z'"],
  },
};

/** The generated test fills in the samples, with the ids of rows that it makes. */
const REF: Kind = { sql: 'uuid', ts: 'string', decorator: 'IdField', samples: ["''", "''"] };

const TAKEN = [
  'id',
  'version',
  'createdAt',
  'updatedAt',
  'ownerId',
  'then',
  'xmin',
  'xmax',
  'cmin',
  'cmax',
  'ctid',
  'tableoid',
];
const MAX_FIELDS = 20;

export interface Field extends Kind {
  name: string;
  column: string;
  type: string;
  optional: boolean;
  /** As code. */
  default?: string;
  /** An enum's values, and the name of the constant that lists them. */
  values?: string[];
  constant?: string;
  /** What a ref points at. */
  target?: Names;
}

export function parseFields(specs: string[], prefix: string): Field[] {
  if (specs.length > MAX_FIELDS)
    throw new Error(`A module is generated with at most ${MAX_FIELDS} fields. Add more by hand.`);
  const fields = specs.map((spec) => parseField(spec, prefix));
  const twice = fields.find((field, index) => fields.findIndex(({ column }) => column === field.column) < index);
  if (twice) throw new Error(`The field ${twice.name} is given twice.`);
  if (fields.some(({ type }) => type === 'money') && fields.some(({ name }) => name === 'currency')) {
    throw new Error("A module with money answers with the store's currency, so no field can be named currency.");
  }
  return fields;
}

function parseField(spec: string, prefix: string): Field {
  const match = /^([a-z][A-Za-z\d]*(?:[-_][A-Za-z\d]+)*)(\??):(\w+)(?:\((.*)\))?(\??)(?:=(.+))?$/.exec(spec);
  if (!match) throw new Error(`"${spec}" is no field. Write name:type, such as title:string or 'size:enum(s,m)?'.`);
  const [, given = '', early, type = '', list, late, initial] = match;
  const words = wordsOf(given);
  const name = camel(type === 'ref' && words.at(-1) !== 'id' ? [...words, 'id'] : words);
  if (TAKEN.includes(name) || name in Object.prototype || name.length > 40)
    throw new Error(`A field cannot be named ${name}.`);
  const common = { name, column: snakeCase(name), type, optional: Boolean(early) || Boolean(late) };

  const values = type === 'enum' ? (list?.split(',').map((value) => value.trim()) ?? []) : undefined;
  const allowed = values ?? (type === 'boolean' ? ['true', 'false'] : []);
  if (initial !== undefined && (common.optional || !allowed.includes(initial))) {
    throw new Error(
      `${name} cannot default to ${initial}. Only a boolean or an enum without ? has a default, of its own values.`,
    );
  }
  if (type === 'ref') {
    if (!list || !/^[a-z]+([-_][a-z\d]+)*$/i.test(list))
      throw new Error(`${name} needs the table that it points at, such as ref(products).`);
    return { ...common, ...REF, target: new Names(list) };
  }
  if (!values) {
    const kind = Object.hasOwn(KINDS, type) && list === undefined ? KINDS[type] : undefined;
    if (!kind)
      throw new Error(`${name} has an unknown type. Use ${Object.keys(KINDS).join(', ')}, enum(a,b) or ref(table).`);
    return { ...common, ...kind, default: initial };
  }

  if (
    values.length === 0 ||
    new Set(values).size < values.length ||
    !values.every((value) => /^[\p{L}\d_][\p{L}\d_ .-]*$/u.test(value))
  ) {
    throw new Error(`${name} needs different values of letters, digits and hyphens, such as enum(small,large).`);
  }
  const constant = `${prefix}_${common.column}_values`.toUpperCase();
  const samples: [string, string] = [`'${String(values[0])}'`, `'${String(values.at(-1))}'`];
  return {
    ...common,
    sql: 'text',
    ts: `(typeof ${constant})[number]`,
    decorator: 'EnumField',
    samples,
    values,
    constant,
    default: initial && `'${initial}'`,
  };
}

export interface Filter {
  name: string;
  field: Field;
  operator: '=' | '>=' | '<=';
}

/** Booleans, enums and refs filter by value, and dates by a range. */
export function filtersOf(fields: Field[]): Filter[] {
  const filters = fields.flatMap((field): Filter[] => {
    if (field.type === 'boolean' || field.values || field.target) return [{ name: field.name, field, operator: '=' }];
    if (!field.type.startsWith('date')) return [];
    return [
      { name: `${field.name}From`, field, operator: '>=' },
      { name: `${field.name}To`, field, operator: '<=' },
    ];
  });
  const names = ['limit', 'cursor', 'page', 'q', 'from', 'to', 'sort', ...filters.map(({ name }) => name)];
  return filters.filter(({ name }) => names.indexOf(name) === names.lastIndexOf(name));
}

/** Every list's `status` also takes `any`. */
export const isStatus = ({ name, values }: Field): boolean => name === 'status' && values?.includes('any') === false;

export const isSearched = ({ type }: Field): boolean => type === 'string' || type === 'text';

export const refsOf = (fields: Field[]): (Field & { target: Names })[] =>
  fields.filter((field): field is Field & { target: Names } => field.target !== undefined);
