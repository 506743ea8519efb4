import { Injectable } from '@nestjs/common';
import type { FieldError } from '#core/common/domain-error.js';
import { type Html, html } from '#core/common/html.js';
import type { ExpectedVersions } from '#core/database/editable.entity.js';
import { CustomFieldRegistry } from '#core/validation/custom-fields/custom-field-registry.js';
import {
  accepts,
  type CustomField,
  type CustomFieldOwner,
  type CustomValues,
  mayEdit,
  valueOf,
  type Writer,
} from '#core/validation/custom-fields/custom-field.js';
import { control } from './controls.js';
import { type Choice, type Field, type FormInput, labelOf, readFields, shown } from './field.js';
import { type Format, inWords } from './format.js';
import type { Visit } from './visit.js';
import { card, facts } from './widgets.js';

interface Subject {
  owner: CustomFieldOwner;
  record: { customFields: CustomValues; version?: number };
  /** `staff` by default. */
  writer?: Writer;
  /** `false` for someone who may only read them. */
  save: ((changes: { customFields: object }, expected: ExpectedVersions) => Promise<unknown>) | false;
}

/** A record's custom fields on its page. */
@Injectable()
export class CustomFieldCards {
  constructor(private readonly customFieldRegistry: CustomFieldRegistry) {}

  /** A form for the fields that the writer may change, below the others. Without any field there is no card. */
  render(visit: Visit, { owner, record, writer = 'staff', save }: Subject): Html | false {
    const all = this.customFieldRegistry.fieldsOf(owner).filter((field) => field.public || writer !== 'customer');
    const editable = all.filter((field) => save && mayEdit(writer, field));
    const readOnly = all
      .filter((field) => !editable.includes(field))
      .map((field): [string, string] => [inWords(field.name), asText(field, record.customFields, visit.format)]);
    const initial = editable.map((field): [string, unknown] => [field.name, toControl(field, record.customFields)]);
    const form =
      save &&
      editable.length > 0 &&
      visit.form({
        name: 'custom-fields',
        submit: 'Save these details',
        fields: editable.map(controlOf),
        values: { ...Object.fromEntries(initial), version: record.version },
        run: async (_, { values, expected }) => {
          const typed = editable.map((field) => [field.name, fromControl(field, values[field.name])]);
          await save({ customFields: Object.fromEntries(typed) as object }, expected);
          return 'The details are saved.';
        },
      });
    return all.length > 0 && card(visit.text('More details'), readOnly.length > 0 && facts(readOnly), form);
  }

  /** The fields that the writer may give a new order, for a form of one's own. `readNewOrder` gives their values. */
  fieldsOfNewOrder(writer: Writer): Field[] {
    return this.ofNewOrder(writer).map((field) => ({
      ...controlOf(field),
      name: `customFields.${field.name}`,
      label: inWords(field.name),
    }));
  }

  /** Those fields as controls, with what was typed into them. */
  controlsOfNewOrder({ format }: Visit, writer: Writer, typed: FormInput | undefined, faults: FieldError[] = []): Html {
    const initial = this.ofNewOrder(writer).map((field) => toControl(field, {}));
    const controls = this.fieldsOfNewOrder(writer).map((field, index) => {
      const fault = faults.find((one) => one.field === field.name);
      const texts = typed?.[field.name] ?? shown(field, initial[index], format);
      const error = fault && format.fault(fault, format.text(labelOf(field)));
      return control(field, { id: field.name, texts, error, savedValue: undefined, focus: false }, format);
    });
    return html`${controls}`;
  }

  readNewOrder({ format }: Visit, writer: Writer, typed: FormInput): object {
    const values = readFields(this.fieldsOfNewOrder(writer), typed, format);
    const entries = this.ofNewOrder(writer).map((field) => [
      field.name,
      fromControl(field, values[`customFields.${field.name}`]),
    ]);
    return Object.fromEntries(entries) as object;
  }

  private ofNewOrder(writer: Writer): CustomField[] {
    return this.customFieldRegistry
      .fieldsOf('order')
      .filter((field) => (field.public || writer !== 'customer') && mayEdit(writer, field));
  }
}

const CONTROLS = {
  line: 'text',
  text: 'textarea',
  choice: 'select',
  // Not a checkbox, which could not stand for null.
  boolean: 'select',
  time: 'time',
  integer: 'integer',
  decimal: 'decimal',
  money: 'money',
} as const;

const YES_OR_NO: Choice[] = [
  ['true', 'Yes'],
  ['false', 'No'],
];

function controlOf(field: CustomField): Field {
  const { name, kind, schema } = field;
  const none: Choice[] = schema.nullable ? [['', 'Not set']] : [];
  return {
    name,
    kind: CONTROLS[kind],
    // The API's note on minor units does not hold for a form.
    hint: kind === 'money' ? undefined : schema.description,
    blank: schema.nullable ? 'null' : accepts(field, '') ? 'empty' : undefined,
    choices: [...none, ...(kind === 'boolean' ? YES_OR_NO : (schema.enum ?? []))],
  };
}

function toControl(field: CustomField, values: CustomValues): unknown {
  const value = valueOf(field, values);
  if (value === null) return null;
  if (field.kind === 'time') return new Date(String(value));
  return field.kind === 'boolean' ? String(value) : value;
}

function fromControl({ kind }: CustomField, value: unknown): unknown {
  return kind === 'boolean' && (value === 'true' || value === 'false') ? value === 'true' : value;
}

function asText(field: CustomField, values: CustomValues, format: Format): string {
  const value = valueOf(field, values);
  if (value === null) return '–';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (field.kind === 'money') return format.money(Number(value));
  return field.kind === 'time' ? format.time(String(value)) : String(value);
}
