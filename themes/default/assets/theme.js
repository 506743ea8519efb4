// Every page works without this script. It suggests while one types, and updates parts of a page in place.

const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const target = event.target.closest?.(selector);
    if (target) handle(target, event);
  });
}

async function fetchPage(url, options) {
  const response = await fetch(url, { ...options, headers: { Accept: 'text/html', 'X-Refresh': '1' } });
  return new DOMParser().parseFromString(await response.text(), 'text/html');
}

/** Gives an element the content of its namesake in `page`. The focus stays on the control that had it. */
function replaceContent(id, page) {
  const [old, fresh] = [document.getElementById(id), page.getElementById(id)];
  if (!old || !fresh) return false;
  if (old.innerHTML === fresh.innerHTML) return true;
  const focused = old.contains(document.activeElement) && document.activeElement;
  const nameOf = (control) => control.id || `${control.name} ${control.value} ${control.firstChild?.textContent}`;
  for (const control of $$('[autofocus]', fresh)) control.autofocus = false;
  old.replaceChildren(...fresh.childNodes);
  if (focused)
    $$('a, button, input, select', old)
      .find((one) => nameOf(one) === nameOf(focused))
      ?.focus({ preventScroll: true });
  return true;
}

let latest;

/** Shows a part of the page at `url` in place of this one's. If that fails, the browser goes there. */
async function showPart(id, url) {
  latest = url;
  const page = await fetchPage(url).catch(() => undefined);
  if (url !== latest) return;
  const wasOpen = $('#filters')?.matches(':popover-open');
  const focused = document.activeElement;
  if (!page || !replaceContent(id, page)) return location.assign(url);
  if (wasOpen) {
    $('#filters').showPopover();
    $$('#filters input')
      .find(({ name, value }) => name === focused.name && value === focused.value)
      ?.focus();
  }
  history.replaceState(null, '', url);
}

on('click', '.picker a', (link, event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  // At once, so that a quick click on the button adds the variant just chosen.
  $('.buy [name=variantId]')?.setAttribute('value', new URL(link.href).searchParams.get('variant'));
  const quantity = $('#quantity')?.value ?? 1;
  showPart('product', link.href).then(() => $('#quantity')?.setAttribute('value', quantity));
});

on('click', '.thumbnails a', (link, event) => {
  event.preventDefault();
  $(link.hash).scrollIntoView({ block: 'nearest', inline: 'start' });
});

on('change', '[data-filter]', (form, { target }) => {
  // A price is sent with Enter or the button, so that both ends can be typed first.
  if (target.type === 'text') return;
  const filled = [...new FormData(form)].filter(([, value]) => value);
  showPart('listing', `${form.action}?${new URLSearchParams(filled)}`);
});

// Forms that are saved in the background. One request follows the other, so that the last answer is the newest.
let saving = Promise.resolve();

function save(form, more, show) {
  const send = async () => {
    const body = new URLSearchParams([...new FormData(form), ...Object.entries(more)]);
    body.delete('_once');
    show(await fetchPage(form.action, { method: 'POST', body }));
  };
  saving = saving.then(send).catch(() => undefined);
}

/** Shows another country's fields, with all that has been typed by now. */
function replaceAddress(address, page) {
  const typed = $$('input', address).map(({ id, value }) => [id, value]);
  replaceContent(address.id, page);
  for (const [id, value] of typed) if (document.getElementById(id)) document.getElementById(id).value = value;
}

on('change', '[data-cart]', (form) =>
  save(form, {}, (page) => {
    if (!page.getElementById('cart')) return location.reload();
    // The buttons stay, so that a click that has begun on one still counts.
    $('.panel [role=status]').replaceChildren(...$('.panel [role=status]', page).childNodes);
    $('.to-cart').replaceChildren(...$('.to-cart', page).childNodes);
    replaceContent('lines', page);
  }),
);

on('change', '[data-address-form] [name=country]', (country) =>
  save(country.form, { refresh: 1 }, (page) => replaceAddress($('#address'), page)),
);

on('change', '[data-checkout]', (form, { target }) => {
  if (target.name === 'discountCode') return;
  const isPicked = target.name === 'savedAddress';
  save(form, isPicked ? { useAddress: 1 } : {}, (page) => {
    if (isPicked) replaceContent('shipping-address', page);
    const labelsOf = (address) =>
      $$('label', address)
        .map((label) => label.textContent)
        .join();
    for (const address of $$('[data-address]', form)) {
      const [country, fresh] = [$('select', address), page.getElementById(address.id)];
      if (!fresh || $('select', fresh).value !== country.value) continue;
      if (target === country || labelsOf(fresh) !== labelsOf(address)) replaceAddress(address, page);
    }
    for (const { id } of $$('[data-refresh]', form)) replaceContent(id, page);
  });
});

on('click', '#apply-code', (button, event) => {
  event.preventDefault();
  save(button.form, {}, (page) => {
    for (const id of ['code', 'shipping', 'lines', 'sums']) replaceContent(id, page);
    $('#code [aria-invalid]')?.focus();
  });
});

// A form is sent once, and only after what is being saved.
on('submit', 'form[method=post]', (form, event) => {
  if (form.dataset.state === 'ready') return;
  event.preventDefault();
  if (form.dataset.state === 'sent') return;
  form.dataset.state = 'sent';
  // The buyer agrees to the goods and the total that they saw when they pressed the button.
  const seen = $$('[name=expectedTotal], [name=contents]', form).map(({ name, value }) => [name, value]);
  saving.then(() =>
    setTimeout(() => {
      for (const [name, value] of seen) form.elements[name].value = value;
      const { name, value } = event.submitter ?? {};
      const button = $$('button', form).find((one) => one.name === name && one.value === value);
      form.dataset.state = 'ready';
      form.requestSubmit(button);
      form.dataset.state = 'sent';
      setTimeout(() => delete form.dataset.state, 5000);
    }),
  );
});
addEventListener('pageshow', () => $$('form[data-state]').forEach((form) => delete form.dataset.state));

// A submenu closes with Escape, and with a click elsewhere.
const closeSubmenus = (except) => $$('#menu details[open]').forEach((menu) => (menu.open = menu.contains(except)));
document.addEventListener('click', ({ target }) => closeSubmenus(target));
document.addEventListener('keydown', ({ key }) => key === 'Escape' && closeSubmenus(null));

/** A list of suggestions below the search box, after the combobox pattern of WAI-ARIA. */
function suggestIn(form) {
  const input = $('input', form);
  const list = Object.assign(document.createElement('ul'), {
    id: 'suggestions',
    role: 'listbox',
    hidden: true,
    ariaLabel: input.ariaLabel,
  });
  form.append(list);
  Object.assign(input, { role: 'combobox', ariaAutoComplete: 'list', ariaExpanded: 'false' }).setAttribute(
    'aria-controls',
    list.id,
  );

  const choose = (option) => {
    for (const one of list.children) one.ariaSelected = String(one === option);
    if (option) input.setAttribute('aria-activedescendant', option.id);
    else input.removeAttribute('aria-activedescendant');
  };
  const show = (entries) => {
    const options = entries.map(({ label, url, image }, index) => {
      const option = Object.assign(document.createElement('li'), {
        id: `suggestion-${index}`,
        role: 'option',
        textContent: label,
      });
      option.dataset.url = url;
      if (image?.thumbnailUrl)
        option.prepend(Object.assign(new Image(40, 40), { src: new URL(image.thumbnailUrl).pathname, alt: '' }));
      return option;
    });
    list.replaceChildren(...options);
    list.hidden = options.length === 0;
    input.ariaExpanded = String(!list.hidden);
    choose(undefined);
  };
  const ask = async () => {
    const typed = input.value;
    const response =
      typed.trim().length > 1 &&
      (await fetch(`/api/v1/search-suggestions?q=${encodeURIComponent(typed)}`).catch(() => undefined));
    const { queries = [], products = [], categories = [] } = response?.ok ? await response.json() : {};
    if (typed !== input.value || document.activeElement !== input) return;
    show([
      ...queries.slice(0, 2).map((words) => ({ label: words, url: `/search?q=${encodeURIComponent(words)}` })),
      ...products.map(({ name, slug, image }) => ({ label: name, url: `/products/${slug}`, image })),
      ...categories.slice(0, 2).map(({ name, slug }) => ({ label: `${name} →`, url: `/categories/${slug}` })),
    ]);
  };

  let timer;
  input.addEventListener('input', () => {
    clearTimeout(timer);
    timer = setTimeout(ask, 120);
  });
  input.addEventListener('blur', () => show([]));
  input.addEventListener('keydown', (event) => {
    const chosen = $('[aria-selected=true]', list);
    if (list.hidden) return;
    if (event.key === 'ArrowDown') choose(chosen?.nextElementSibling ?? list.firstChild);
    else if (event.key === 'ArrowUp') choose(chosen?.previousElementSibling ?? list.lastChild);
    else if (event.key === 'Escape') show([]);
    else if (event.key === 'Enter' && chosen) location.assign(chosen.dataset.url);
    else return;
    event.preventDefault();
  });
  list.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener(
    'click',
    ({ target }) => target.closest('li') && location.assign(target.closest('li').dataset.url),
  );
}

$$('[data-suggest]').forEach(suggestIn);

/** While a payment is under way, shows its result as soon as the store has it. */
async function watchPayment({ dataset: { state } }) {
  for (let wait = 700; ; wait = Math.min(wait * 1.1, 10_000)) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    const fresh = !document.hidden && (await fetchPage(location.href).catch(() => undefined))?.getElementById('live');
    if (fresh && fresh.dataset.state !== state) return location.reload();
  }
}

$$('#live[data-state]').forEach(watchPayment);
