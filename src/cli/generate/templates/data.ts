import type { Feature } from '../feature.js';
import { type Field, filtersOf, isSearched, isStatus, refsOf } from '../fields.js';
import { capital, type Names } from '../names.js';
import { when, withImports } from './imports.js';

const typeOf = ({ ts, optional }: Field): string => ts + when(optional, ' | null');
export const hasMoney = (fields: Field[]): boolean => fields.some(({ type }) => type === 'money');

export const enumName = ({ One }: Names, { name }: Field): string => One + capital(name);

function decorate({ decorator, constant, options }: Field, ...more: string[]): string {
  const all = [options, ...more].filter(Boolean).join(', ');
  return `@${decorator}(${[constant, all && `{ ${all} }`].filter(Boolean).join(', ')})`;
}

/** A row goes with the row that it must point at, so a generated module never blocks a deletion elsewhere. */
const onDelete = ({ optional }: Field): string => (optional ? 'SET NULL' : 'CASCADE');

function columnDecorators(field: Field): string {
  const { type, sql, optional, target } = field;
  if (type === 'decimal') return `@Column(${optional ? '{ ...DECIMAL_COLUMN, nullable: true }' : 'DECIMAL_COLUMN'})`;
  const column = `@Column('${sql}'${when(optional, ', { nullable: true }')})`;
  return target ? `${column}\n@ForeignKey('${target.table}', { onDelete: '${onDelete(field)}' })` : column;
}

function columnSql(field: Field): string {
  const { column, sql, optional, target } = field;
  const key = target ? ` REFERENCES "${target.table}" ON DELETE ${onDelete(field)}` : '';
  return `"${column}" ${sql}${when(!optional, ' NOT NULL')}${key}`;
}

export function entity({ names, fields, owned }: Feature): string {
  const constants = fields.flatMap((field) =>
    field.constant
      ? `export const ${field.constant} = nameEnum(${JSON.stringify(field.values)}, '${enumName(names, field)}', 'The ${field.column.replaceAll('_', ' ')} of ${names.aThing}.');\n`
      : [],
  );
  const columns = fields.map((field) => `${columnDecorators(field)}\n${field.name}!: ${typeOf(field)};`);
  const indexes = refsOf(fields).map(
    ({ name, column }) => `\n@Index('${names.table}_${column}_idx', ['${name}', 'createdAt', 'id'])`,
  );
  return withImports(`${constants.join('')}
    @Entity('${names.table}')
    @Index([${when(owned, "'ownerId', ")}'createdAt', 'id'])${indexes.join('')}
    export class ${names.Entity} extends Editable {
      ${when(owned, "@Column('uuid')\n@ForeignKey('users', { onDelete: 'CASCADE' })\nownerId!: string;\n")}
      ${columns.join('\n\n')}
    }`);
}

export function dto({ names: { One, one, aThing }, fields }: Feature): string {
  const pick = (some: Field[]): string => `PickType(${One}Dto, ${JSON.stringify(some.map(({ name }) => name))})`;
  const loose = fields.filter((field) => field.optional || field.default);
  const required = fields.filter((field) => !loose.includes(field));
  const searched = fields.filter(isSearched).map(({ name }) => name);

  const answered = fields.map(
    (field) => `${decorate(field, when(field.optional, 'nullable: true'))}\n${field.name}!: ${typeOf(field)};`,
  );
  const left = loose.map(
    (field) =>
      `${decorate(field, 'optional: true', field.optional ? 'nullable: true' : `default: ${String(field.default)}`)}\n${field.name}: ${typeOf(field)} = ${field.default ?? 'null'};`,
  );
  const filters = filtersOf(fields).map(({ name, field, operator }) =>
    isStatus(field)
      ? `@StatusFilterField(${String(field.constant)})\nstatus: ${field.ts} | 'any' = 'any';`
      : `${decorate(field, 'optional: true', when(operator !== '=', "description: 'Inclusive.'"))}\n${name}?: ${field.ts};`,
  );
  if (searched.length > 0)
    filters.unshift(
      `@TextField({ max: 200, optional: true, description: 'A part of ${searched.join(' or ')}.' })\nq?: string;`,
    );

  const code = `
    @ApiSchema({ description: '${capital(aThing)}.' })
    export class ${One}Dto extends EditableDto {
      ${[...answered, when(hasMoney(fields), '@CurrencyField()\ncurrency!: string;')].join('\n\n')}
    }

    export class ${One}PageDto extends PageOf(${One}Dto) {}

    @ApiSchema({ description: '${capital(aThing)} to create, or to put in place of another.' })
    export class New${One}Dto ${when(required.length > 0, `extends ${pick(required)}`)} {
      ${left.join('\n\n')}
    }

    @ApiSchema({ description: 'The fields of ${aThing} to change.' })
    export class ${One}ChangesDto extends ChangesOf(${pick(fields)}) {}

    export class ${One}ListQuery extends ListQuery('${One}') {
      ${filters.join('\n\n')}
    }`;
  return withImports(code, { [`./${one}.entity.js`]: fields.flatMap(({ constant }) => constant ?? []) });
}

export function errors({ names: { One, one, thing } }: Feature): string {
  const code = `${one.replaceAll('-', '_')}_in_use`;
  return withImports(
    `export const ${One}InUse = defineError(409, '${code}', 'Something still refers to this ${thing}.');`,
  );
}

export function migration({ names: { Many, table }, fields, owned }: Feature, timestamp: number): string {
  const columns = [
    'id uuid PRIMARY KEY DEFAULT gen_random_uuid()',
    'version integer NOT NULL DEFAULT 1',
    'created_at timestamptz NOT NULL DEFAULT clock_timestamp()',
    'updated_at timestamptz NOT NULL DEFAULT clock_timestamp()',
    ...(owned ? ['owner_id uuid NOT NULL REFERENCES users ON DELETE CASCADE'] : []),
    ...fields.map(columnSql),
  ];
  const indexes = refsOf(fields).map(
    ({ column }) => `\n      CREATE INDEX ${table}_${column}_idx ON "${table}" (${column}, created_at, id);`,
  );
  // TypeORM reads the timestamp from the name's last 13 characters.
  return `import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Create${Many}${timestamp} implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(\`
      CREATE TABLE "${table}" (
        ${columns.join(',\n        ')}
      );
      CREATE INDEX ON "${table}" (${when(owned, 'owner_id, ')}created_at, id);${indexes.join('')}
    \`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE "${table}"');
  }
}
`;
}
