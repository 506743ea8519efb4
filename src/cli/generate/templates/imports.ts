/** Where each name that a template may use comes from. A `type ` before one makes it a type import. */
const SOURCES: Record<string, string> = {
  '@nestjs/common': 'Body, Controller, Delete, Get, Injectable, Module, Patch, Post, Put, Query',
  '@nestjs/swagger': 'ApiSchema, ApiTags, PickType',
  '@nestjs/typeorm': 'InjectRepository, TypeOrmModule',
  typeorm: 'Column, Entity, ForeignKey, Index, Repository',
  tillhouse: `allItems, assertVersion, BooleanField, button, type Caller, card, ChangesOf, choiceFilter, containing, CurrencyField,
    CurrentCaller, DateField, DECIMAL_COLUMN, DecimalField, defineError, type DomainEvent, Editable, EditableDto,
    editorView, Endpoint, EnumField, type ExpectedVersions, fault, FOR_EDIT, found, IdField, IdParam, IfMatch,
    IntegerField, invalid, link, listing, ListQuery, mapPage, MoneyField, nameEnum, onConstraint, onStillReferenced,
    type Page, PageOf, Pager, PersonalData, RawTextField, Settings, StatusFilterField, Subscribe, TextField,
    TimeField, UnitOfWork, UserClosed, type View, type Visit, WebPage`,
};

export const IMPORTABLE = Object.values(SOURCES).flatMap((names) => names.replaceAll('type ', '').split(/,\s+/));

/** Puts before `code` the imports of the names that it uses, then `own` ones from its module. */
export function withImports(code: string, own: Record<string, string[]> = {}): string {
  // Names in comments and strings, and properties, are not uses.
  const bare = code.replace(/\/\*.*?\*\/|\/\/[^\n]*|'[^'\n]*'|"[^"\n]*"|(?<!\.)\.\w+|\w+[!?]?:/gs, ' ');
  const uses = (name: string): boolean => new RegExp(`\\b${name.replace('type ', '')}\\b`).test(bare);
  const sources = [
    ...Object.entries(SOURCES).map(([path, names]): [string, string[]] => [path, names.split(/,\s+/)]),
    ...Object.entries(own),
  ];
  const lines = sources.flatMap(([path, names]) => {
    const used = names.filter(uses);
    return used.length > 0 ? importLine(path, used) : [];
  });
  return `${lines.join('\n')}\n\n${code.trim()}\n`;
}

export function importLine(path: string, names: string[]): string {
  const list = names.every((name) => name.startsWith('type '))
    ? `type { ${names.join(', ').replaceAll('type ', '')} }`
    : `{ ${names.join(', ')} }`;
  return `import ${list} from '${path}';`;
}

/** `text` where `condition` holds. */
export const when = (condition: boolean | undefined, text: string): string => (condition ? text : '');
