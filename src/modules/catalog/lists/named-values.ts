import { Transform } from 'class-transformer';
import { ArrayMaxSize, ArrayMinSize, IsArray } from 'class-validator';
import { field, rule } from '#core/validation/field.js';

const MAX_FILTER_VALUES = 30;
const MAX_FILTER_NAMES = 10;

/** The values that `Name:Value` filters ask for, by name. A colon in a name is written `\:`. */
export function valuesByName(filters: string[] = []): Map<string, string[]> {
  const byName = new Map<string, string[]>();
  for (const filter of filters) {
    const [, escaped = '', value = ''] = /^(.*?)(?<!\\):(.*)$/s.exec(filter) ?? [];
    const name = escaped.replaceAll('\\:', ':');
    byName.set(name, [...(byName.get(name) ?? []), value]);
  }
  return byName;
}

/** The filter `option` or `attribute`. */
export function NamedValuesField(example: string, description: string): PropertyDecorator {
  const isPair = (text: unknown): boolean =>
    typeof text === 'string' && text.length <= 1100 && /^[^:].*?(?<!\\):./s.test(text);
  return field(
    { optional: true, example: [example], description: `\`Name:Value\`, and may be repeated. ${description}` },
    { type: 'array', items: { type: 'string' }, minItems: 1, maxItems: MAX_FILTER_VALUES },
    Transform(({ value }: { value: unknown }) => (typeof value === 'string' ? [value] : value)),
    IsArray(),
    // An empty one would match everything, and so let a bulk update change the whole shop.
    ArrayMinSize(1),
    ArrayMaxSize(MAX_FILTER_VALUES),
    rule('invalid_format', `must be a name, a colon and a value, such as ${example}`, (list: unknown[]) =>
      list.every(isPair),
    ),
    rule(
      'too_many',
      `must have at most ${MAX_FILTER_NAMES} names`,
      (list: string[]) => valuesByName(list).size <= MAX_FILTER_NAMES,
    ),
  );
}

/** A name and its value as a filter takes them. */
export function namedValue(name: string, value: string): string {
  return `${name.replaceAll(':', '\\:')}:${value}`;
}
