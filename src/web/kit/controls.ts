import { type Html, html } from '#core/common/html.js';
import { type Choice, type Field, isRequired, labelOf } from './field.js';
import { type Format, inWords } from './format.js';

interface State {
  id: string;
  texts: string[];
  error: string | undefined;
  /** After an edit conflict, the value that the other user saved. */
  savedValue: string | undefined;
  focus: boolean;
}

const INPUT_TYPES: Record<string, string | undefined> = {
  email: 'email',
  password: 'password',
  file: 'file',
  date: 'date',
  time: 'datetime-local',
};

const pairOf = (choice: Choice): [string, string] => (typeof choice === 'string' ? [choice, inWords(choice)] : choice);

/** A field with its label, hint and error. */
export function control(field: Field, { id, texts, error, savedValue, focus }: State, format: Format): Html {
  const { name, kind = 'text' } = field;
  const unit = { money: format.currency, time: format.timeZone }[kind as string];
  const label = html`${format.text(labelOf(field))}${unit && html` <span class="muted">(${unit})</span>`}`;
  const notes = html`<div id="${id}-notes" class="notes">
    ${field.hint && html`<p class="hint">${format.text(field.hint)}</p>`}${error && html`<p class="error">${error}</p>`}${savedValue !== undefined && html`<p class="theirs">${format.text('Saved now: {value}', { value: savedValue || format.text('nothing') })}</p>`}
  </div>`;
  const box = (value: string, caption: Html | string): Html =>
    html`<label class="check"
      ><input
        type="checkbox"
        name="${name}"
        value="${value}"
        aria-describedby="${id}-notes"
        ${texts.includes(value) && html`checked`}
      />
      ${caption}</label
    >`;

  if (kind === 'hidden') return html`<input type="hidden" name="${name}" value="${texts[0]}" />`;
  if (kind === 'checkbox') return html`<div class="field">${box('on', label)}${notes}</div>`;
  if (kind === 'checkboxes') {
    return html`<fieldset class="field">
      <legend>${label}</legend>
      <div class="checks">${field.choices?.map((choice) => box(...pairOf(choice)))}</div>
      ${notes}
    </fieldset>`;
  }
  const attributes = attributesOf({
    id,
    name,
    'aria-describedby': `${id}-notes`,
    'aria-invalid': error && 'true',
    required: isRequired(field),
    autofocus: focus,
    autocomplete: field.autocomplete ?? 'off',
  });
  const input = inputOf(field, attributes, texts[0] ?? '');
  const entry = field.draftButton
    ? html`<div class="with-button">${input}${draftButton(name, field.draftButton)}</div>`
    : input;
  return html`<div class="field ${field.halfWidth && 'half'}">
    <label for="${id}" ${field.hideLabel && html`class="unseen"`}>${label}</label>${entry}${notes}
  </div>`;
}

/** Sends a form as a draft: see `Visit.draftOf`. */
export function draftButton(name: string, label: string, style: 'primary' | 'quiet' = 'quiet'): Html {
  return html`<button class="${style}" name="_draft" value="${name}">${label}</button>`;
}

function inputOf({ kind = 'text', choices = [], accept, multiple }: Field, attributes: Html, value: string): Html {
  if (kind === 'select') {
    const options = choices
      .map(pairOf)
      .map(([one, label]) => html`<option value="${one}" ${one === value && html`selected`}>${label}</option>`);
    return html`<select ${attributes}>
      ${options}
    </select>`;
  }
  // A browser drops the first line break in a textarea, so one is put before the text's own.
  if (kind === 'textarea' || kind === 'pairs')
    return html`<textarea ${attributes} rows="${kind === 'textarea' ? 6 : 2}">${`\n${value}`}</textarea>`;
  const inputmode = (kind === 'money' || kind === 'decimal') && 'decimal';
  const more = attributesOf({
    type: INPUT_TYPES[kind] ?? 'text',
    inputmode,
    accept,
    multiple,
    value: kind !== 'password' && value,
  });
  return html`<input ${attributes} ${more} />`;
}

function attributesOf(attributes: Record<string, string | boolean | undefined>): Html {
  return html`${Object.entries(attributes).map(([name, value]) => value && html` ${name}="${value === true ? '' : value}"`)}`;
}
