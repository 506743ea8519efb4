import type { Feature } from '../feature.js';
import { type Field, filtersOf, isSearched } from '../fields.js';
import { capital } from '../names.js';
import { when, withImports } from './imports.js';
import { dtosOf, instanceName } from './layers.js';

const MAX_TABLE_COLUMNS = 4;
const YES_OR_NO = "['true', 'Yes'], ['false', 'No']";
const CONTROLS: Record<string, string | undefined> = {
  text: "kind: 'textarea'",
  integer: "kind: 'integer'",
  decimal: "kind: 'decimal'",
  money: "kind: 'money'",
  boolean: "kind: 'checkbox'",
  date: "hint: 'Such as 2027-03-01.'",
  datetime: "kind: 'time'",
};

/** Staff manage a shared module in the back office. An owned one's rows are private, so it gets an account page. */
export const areaOf = ({ owned }: Feature): string => (owned ? 'account' : 'admin');

/** A list and an editor. `from` is how the file imports its module's folder. */
export function pages(feature: Feature, from: string): string {
  const { names, fields, owned } = feature;
  const { One, Many, one, many, thing, things } = names;
  const [service, title] = [`this.${instanceName(Many)}Service`, capital(things)];
  const [access, owner] = owned ? ["'user'", 'visit.user.id, '] : ["'editor'", ''];

  const [first, ...others] = fields.filter(({ type }) => type !== 'text').slice(0, MAX_TABLE_COLUMNS);
  const named = first?.type === 'string' && !first.optional;
  const columns = [
    named ? `['${labelOf(first)}', (row) => link(\`\${PATH}/\${row.id}\`, row.${first.name})]` : '',
    ...(first && !named ? [first, ...others] : others).map((field) => `['${labelOf(field)}', (row) => ${cell(field)}]`),
  ].filter(Boolean);
  if (!named) columns.unshift("['Created', (row) => link(`${PATH}/${row.id}`, visit.format.time(row.createdAt))]");

  const filters = filtersOf(fields).filter(({ operator }) => operator === '=');
  const searched = fields.some(isSearched);
  const filterNames = [...(searched ? ['q'] : []), ...filters.map(({ name }) => name)];
  const filterControls = [
    ...(searched ? ["{ name: 'q', label: 'Search for' }"] : []),
    ...filters.map(({ field }) => filterControl(field)),
  ];
  const defaults = fields.flatMap((field) => (field.default ? `${field.name}: ${field.default}` : []));
  const selected = fields
    .filter(({ type, optional }) => type === 'boolean' && optional)
    .map(({ name }) => `${name}: values.${name} === null ? null : values.${name} !== 'false'`);

  const code = `
    const PATH = '/${areaOf(feature)}/${many}';

    @Injectable()
    export class ${One}Pages {
      constructor(private readonly ${instanceName(Many)}Service: ${Many}Service) {}

      @WebPage(PATH, ${access}, { menu: ['${owned ? 'Account' : 'Store'}', '${title}'] })
      async list(visit: Visit): Promise<View> {
        const list = listing(
          visit,
          await ${service}.list(${owner}visit.listQuery(${One}ListQuery, ${JSON.stringify(filterNames)})),
          [${columns.join(', ')}],
          'No ${things} yet.',
          [${filterControls.join(', ')}],
        );
        return { title: '${title}', actions: button(\`\${PATH}/new\`, 'New ${thing}'), body: card(undefined, list) };
      }

      @WebPage(\`\${PATH}/:id\`, ${access})
      edit(visit: Visit): Promise<View> {
        return editorView(visit, {
          noun: '${thing}',
          list: ['${title}', PATH],
          dtos: [New${One}Dto, ${One}ChangesDto],
          fields: [${fields.map(formControl).join(', ')}],${when(defaults.length > 0, `\ndefaults: { ${defaults.join(', ')} },`)}${when(selected.length > 0, `\nprepare: (values) => Promise.resolve({ ...values, ${selected.join(', ')} }),`)}
          service: {
            get: (id) => ${service}.get(${owner}id),
            create: (values) => ${service}.create(${owner}values),
            update: (id, changes, expected) => ${service}.update(${owner}id, changes, expected),
            delete: (id, expected) => ${service}.delete(${owner}id, expected),
          },
          titleOf: ${named ? `(row) => row.${first.name}` : `() => '${capital(thing)}'`},
        });
      }
    }`;
  return withImports(code, {
    [`${from}/${one}.entity.js`]: fields.flatMap(({ constant }) => constant ?? []),
    [`${from}/${many}.dto.js`]: dtosOf(One),
    [`${from}/${many}.service.js`]: [`${Many}Service`],
  });
}

const labelOf = ({ column }: Field): string => capital(column.replaceAll('_', ' '));

function cell({ name, type, optional }: Field): string {
  const value = `row.${name}`;
  if (type === 'money') return `visit.format.money(${value})`;
  if (type === 'datetime') return `visit.format.time(${value})`;
  if (type === 'boolean') return `${when(optional, `${value} === null ? '–' : `)}${value} ? 'Yes' : 'No'`;
  return value + when(optional, " ?? '–'");
}

function filterControl({ name, constant, target }: Field): string {
  return target ? `{ name: '${name}' }` : `choiceFilter('${name}', ${constant ?? `[${YES_OR_NO}]`})`;
}

function formControl({ name, type, optional, constant, target }: Field): string {
  const select = (choices: string): string => `kind: 'select', choices: [['', 'Not set'], ${choices}]`;
  let control = CONTROLS[type];
  if (target) control = `hint: 'The id of ${target.aThing}.'`;
  else if (constant) control = optional ? select(`...${constant}`) : `kind: 'select', choices: ${constant}`;
  else if (type === 'boolean' && optional) control = select(YES_OR_NO);
  const blank = optional ? "blank: 'null'" : when(type === 'text', "blank: 'empty'");
  return `{ ${[`name: '${name}'`, control, blank].filter(Boolean).join(', ')} }`;
}
