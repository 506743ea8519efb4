// Warns before typed text is left behind. When one form of a page is sent, it carries the others' text to the next load.
const KEY = 'tillhouse-unsaved';
const postForms = () => [...document.querySelectorAll('main form[method=post]')];
const controlsOf = (form) => [...form.elements].filter(({ name }) => name && !name.startsWith('_'));

function isChanged(control) {
  if (control.type === 'checkbox') return control.checked !== control.defaultChecked;
  if (!control.options) return control.value !== control.defaultValue;
  const initial = [...control.options].findIndex((option) => option.defaultSelected);
  return control.selectedIndex !== Math.max(initial, 0);
}

/** A form that the server has shown again with `data-unsaved` holds typed text as its initial values. */
const unsavedOf = (form) => controlsOf(form).filter((control) => 'unsaved' in form.dataset || isChanged(control));
const keyOf = ({ type, name, value }) => (type === 'checkbox' ? `${name}=${value}` : name);
const canKeep = ({ type }) => type !== 'file' && type !== 'password';

function keep(forms) {
  const entries = forms.map((form) => [
    form.getAttribute('id'),
    unsavedOf(form)
      .filter(canKeep)
      .map((control) => [keyOf(control), control.type === 'checkbox' ? control.checked : control.value]),
  ]);
  sessionStorage.setItem(KEY, JSON.stringify({ path: location.pathname, entries }));
}

function restore() {
  const kept = JSON.parse(sessionStorage.getItem(KEY));
  sessionStorage.removeItem(KEY);
  if (kept?.path !== location.pathname) return;
  for (const [id, pairs] of kept.entries) {
    const [form, values] = [document.getElementById(id), new Map(pairs)];
    if (!form || values.size === 0) continue;
    for (const control of controlsOf(form).filter((one) => values.has(keyOf(one))))
      control[control.type === 'checkbox' ? 'checked' : 'value'] = values.get(keyOf(control));
    form.closest('details')?.setAttribute('open', '');
  }
}

let sent;

document.addEventListener('submit', ({ target, defaultPrevented }) => {
  if (defaultPrevented || !postForms().includes(target)) return;
  sent = target;
  keep(postForms().filter((form) => form !== target));
});

addEventListener('beforeunload', (event) => {
  const others = postForms().filter((form) => form !== sent);
  const lost = others.flatMap(unsavedOf).filter((control) => !sent || (!canKeep(control) && control.value));
  sent = undefined;
  if (lost.length > 0) event.preventDefault();
});

restore();
