import { DomainError } from '#core/common/domain-error.js';
import {
  accepts,
  checkValue,
  type CustomField,
  type CustomValues,
  mayEdit,
  valueOf,
} from '#core/validation/custom-fields/custom-field.js';
import { CUSTOM_HEADERS, customColumns, type FileOwner } from './custom-columns.js';
import { toMinorUnits } from './numbers.js';
import type { Line } from './read-lines.js';
import { Sheet } from './sheet.js';
import { saysNo, saysYes } from './yes-or-no.js';

/** A custom field with the value that a file gives it. */
export type CustomCell = [CustomField, CustomValues[string]];

const headerOf = ({ owner, name }: CustomField): string => CUSTOM_HEADERS[owner as FileOwner] + name;

/** Reads the columns of custom fields. A cell that its field refuses changes nothing, and gives a warning. */
export class CustomCells {
  private readonly fields: CustomField[];

  constructor(
    private readonly sheet: Sheet,
    declared: CustomField[],
    private readonly digits: number,
  ) {
    // What only a plugin writes, such as a rating, would be put back to what it was at the export.
    this.fields = declared.filter((field) => mayEdit('staff', field) && sheet.has(headerOf(field)));
    for (const [header] of customColumns(sheet.layout.headers)) {
      if (!declared.some((field) => headerOf(field) === header))
        sheet.warn(null, header, 'No plugin declares this field, so the column was skipped.');
    }
  }

  read(owner: FileOwner, line: Line): CustomCell[] | undefined {
    if (this.fields.length === 0) return undefined;
    return this.fields
      .filter((field) => field.owner === owner)
      .flatMap((field): CustomCell[] => {
        try {
          return [[field, checkValue(field, this.valueIn(line, field))]];
        } catch (error) {
          if (!(error instanceof DomainError)) throw error;
          this.sheet.warn(line, headerOf(field), `The cell was skipped: ${error.message}`);
          return [];
        }
      });
  }

  private valueIn(line: Line, field: CustomField): unknown {
    const header = headerOf(field);
    const text = this.sheet.text(line, header);
    if (!text) return field.schema.nullable ? null : accepts(field, '') ? '' : field.initial;
    const cell = this.sheet.cell(line, header);
    switch (field.kind) {
      case 'boolean':
        return saysNo(text) ? false : text === '1' || saysYes(text) || text;
      case 'money':
        return toMinorUnits(this.sheet.number(line, header) ?? 'NaN', this.digits).amount;
      case 'integer':
      case 'decimal':
        return typeof cell === 'number' ? cell : Number(this.sheet.number(line, header) ?? NaN);
      default:
        return this.sheet.raw(line, header);
    }
  }
}

/** The stored values with what the file changes. It gives `stored` itself when that is nothing. */
export function applyCustomCells(stored: CustomValues, cells: CustomCell[] = []): CustomValues {
  // A blank cell stands for both null and the empty text.
  const changed = cells.filter(([field, value]) => (valueOf(field, stored) ?? '') !== (value ?? ''));
  if (changed.length === 0) return stored;
  return { ...stored, ...Object.fromEntries(changed.map(([{ name }, value]) => [name, value])) };
}
