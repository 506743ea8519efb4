/** Where each name that a template may use comes from. A `type ` before one makes it a type import. */
const SOURCES: Record<string, string> = {
  '@nestjs/common': 'Body, Controller, Delete, Get, Injectable, Module, Patch, Post, Put, Query',
  '@nestjs/swagger': 'ApiTags, PickType',
  '@nestjs/typeorm': 'InjectRepository, TypeOrmModule',
  typeorm: 'Column, Entity, ForeignKey, Index, Repository',
  '#core/access/caller.js': 'type Caller, CurrentCaller',
  '#core/common/common.errors.js': 'found',
  '#core/common/domain-error.js': 'defineError',
  '#core/config/settings.js': 'Settings',
  '#core/database/editable.entity.js': 'assertVersion, Editable, type ExpectedVersions, FOR_EDIT',
  '#core/database/paging/page-of-entities.js': 'pageOfEntities',
  '#core/database/paging/page.dto.js': 'mapPage, type Page, PageOf, PageQuery',
  '#core/database/sql-errors.js': 'onStillReferenced',
  '#core/database/sql.js': 'containing',
  '#core/database/unit-of-work.js': 'UnitOfWork',
  '#core/http/editable.dto.js': 'EditableDto',
  '#core/http/endpoint.decorator.js': 'Endpoint',
  '#core/http/params.js': 'IdParam, IfMatch',
  '#core/messaging/events/event.js': 'type DomainEvent, Subscribe',
  '#core/validation/date-fields.js': 'DateField',
  '#core/validation/fields.js':
    'BooleanField, ChangesOf, CurrencyField, EnumField, IntegerField, MoneyField, RawTextField, TextField, TimeField',
  '#modules/users/user.entity.js': 'User',
  '#modules/users/users.events.js': 'UserClosed',
};

export const IMPORTABLE = Object.values(SOURCES).flatMap((names) => names.replaceAll('type ', '').split(', '));

/** Puts before `code` the imports of the names that it uses, then `own` ones from its module. */
export function withImports(code: string, own: Record<string, string[]> = {}): string {
  // Names in comments and strings, and properties, are not uses.
  const bare = code.replace(/\/\*.*?\*\/|\/\/[^\n]*|'[^'\n]*'|"[^"\n]*"|(?<!\.)\.\w+|\w+[!?]?:/gs, ' ');
  const uses = (name: string): boolean => new RegExp(`\\b${name.replace('type ', '')}\\b`).test(bare);
  const sources = [
    ...Object.entries(SOURCES).map(([path, names]): [string, string[]] => [path, names.split(', ')]),
    ...Object.entries(own),
  ];
  const lines = sources.flatMap(([path, names]) => {
    const used = names.filter(uses);
    const list = used.every((name) => name.startsWith('type '))
      ? `type { ${used.join(', ').replaceAll('type ', '')} }`
      : `{ ${used.join(', ')} }`;
    return used.length > 0 ? `import ${list} from '${path}';` : [];
  });
  return `${lines.join('\n')}\n\n${code.trim()}\n`;
}

/** `text` where `condition` holds. */
export const when = (condition: boolean | undefined, text: string): string => (condition ? text : '');
