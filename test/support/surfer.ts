import { parse } from 'node-html-parser';
import { ADMIN, PASSWORD } from './store.js';

/** A browser without scripts: it keeps cookies, follows redirects and sends forms as they are filled in. */
export class Surfer {
  cookies = new Map();
  headers = {};

  constructor(store) {
    this.store = store;
  }

  static async signedIn(store, email = ADMIN.email, password = email === ADMIN.email ? ADMIN.password : PASSWORD) {
    const surfer = await new Surfer(store).open('/account/sign-in');
    return surfer.submit('Sign in', { email, password });
  }

  async open(url, init = {}) {
    this.url = new URL(url, this.store.url);
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    this.response = await fetch(this.url, {
      ...init,
      redirect: 'manual',
      headers: { accept: 'text/html', cookie, ...this.headers },
    });
    for (const [, name, value] of this.response.headers.getSetCookie().map((line) => /^([^=]+)=([^;]*)/.exec(line))) {
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    this.text = await this.response.text();
    const location = this.response.headers.get('location');
    if (location && !this.stays) return this.open(new URL(location, this.url));
    this.page = parse(this.text);
    return this;
  }

  get status() {
    return this.response.status;
  }
  get title() {
    return this.all('h1')[0];
  }
  get notice() {
    return this.all('.notice').join(' ');
  }

  /** What a control shows. */
  valueOf(name) {
    const control = this.page.querySelector(`main [name="${name}"]`);
    if (control.tagName === 'TEXTAREA') return control.textContent.slice(1);
    return (control.tagName === 'SELECT' ? control.querySelector('[selected]') : control)?.attributes.value;
  }

  attribute(selector, name) {
    return this.page.querySelector(selector)?.getAttribute(name);
  }

  all(selector) {
    return this.page.querySelectorAll(selector).map((element) => element.textContent.replace(/\s+/g, ' ').trim());
  }

  /** The request that the form with this button would send. `false` unticks a box. */
  fill(button, values = {}) {
    const isIt = (one) => one.textContent.trim() === button;
    const form = this.page.querySelectorAll('form').findLast((one) => one.querySelectorAll('button').some(isIt));
    if (!form) throw new Error(`${this.title} has no form "${button}". It says: ${this.notice}`);
    const body = form.hasAttribute('enctype') ? new FormData() : new URLSearchParams();
    for (const control of form.querySelectorAll('input, select, textarea')) {
      const { name, type, value = '' } = control.attributes;
      if (
        name in values ||
        type === 'file' ||
        (['checkbox', 'radio'].includes(type) && !control.hasAttribute('checked'))
      )
        continue;
      const option = control.querySelector('[selected]') ?? control.querySelector('option');
      body.append(
        name,
        control.tagName === 'TEXTAREA' ? control.textContent.slice(1) : (option?.attributes.value ?? value),
      );
    }
    for (const [name, value] of Object.entries(values))
      for (const one of value === false ? [] : [value].flat()) body.append(name, one);
    const pressed = form.querySelectorAll('button').findLast(isIt).attributes;
    if (pressed.name) body.append(pressed.name, pressed.value);
    return [form.attributes.action ?? this.url, { method: 'POST', body }];
  }

  submit(button, values = {}) {
    return this.open(...this.fill(button, values));
  }
}
