import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { launchChromium } from '../../scripts/browser.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What every page has. Controls are found as people find them: by label and role. */
export class Screen {
  constructor(page, base) {
    Object.assign(this, { page, base });
  }

  async open(path) {
    await this.page.goto(new URL(path, this.base).href);
    return this;
  }

  title() {
    return this.page.locator('h1').innerText();
  }
  notice() {
    return this.page.locator('.notice').innerText();
  }
  text() {
    return this.page.locator('main').innerText();
  }

  async follow(name) {
    await Promise.all([
      this.page.waitForEvent('load'),
      this.page.getByRole('link', { name, exact: true }).first().click(),
    ]);
  }

  async unfold(name) {
    await this.page.locator('summary', { hasText: name }).click();
  }

  /** Fills in the form that has this button, and sends it. */
  async submit(name, values = {}, click = 'click') {
    const button = this.page.getByRole('button', { name, exact: true });
    const form = this.page.locator('form', { has: button });
    for (const [label, value] of Object.entries(values)) {
      const control = form.getByLabel(new RegExp(`^\\s*${label}`)).first();
      if (value === true) await control.check();
      else if (value.buffer) await control.setInputFiles(value);
      else if (value.option) await control.selectOption(value.option);
      else await control.fill(value);
    }
    await Promise.all([this.page.waitForEvent('load'), button[click]()]);
  }

  /** What axe finds serious, with every folded form open. */
  async barriers() {
    await this.page.evaluate(`document.querySelectorAll('details').forEach((one) => (one.open = true)); ${AXE}`);
    const { violations } = await this.page.evaluate(
      'axe.run({ preload: false, rules: { "target-size": { enabled: !location.pathname.startsWith("/admin") } } })',
    );
    return violations
      .filter(({ impact }) => ['serious', 'critical'].includes(impact))
      .map(({ id, nodes }) => `${id} ${nodes[0].html}`);
  }

  overflow() {
    return this.page.evaluate('document.documentElement.scrollWidth - document.documentElement.clientWidth');
  }
}

export class AccountPages extends Screen {
  async register(Name, email, Password) {
    await (await this.open('/account/register')).submit('Open the account', { Name, 'E-mail': email, Password });
  }

  async signIn(email, Password) {
    await (await this.open('/account/sign-in')).submit('Sign in', { 'E-mail': email, Password });
  }

  signOut() {
    return this.submit('Sign out');
  }

  /** Gives the picture that an app would scan. */
  async beginSecondFactor(Password) {
    await this.follow('Second factor');
    await this.submit('Set it up', { Password });
    return this.page.getByAltText('QR code').screenshot();
  }
}

export class BackOffice extends AccountPages {
  async preview(csv) {
    await (
      await this.open('/admin/imports')
    ).submit('Read the file', { File: { name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) } });
    await this.shows('What it would do');
  }

  shows(name) {
    return this.page.getByRole('heading', { name, exact: true }).waitFor();
  }

  async openProduct(name) {
    await (await this.open('/admin/products')).submit('Search', { Name: name });
    await this.follow(name);
  }

  async withAllRows(action) {
    await this.page.getByLabel('Select all').check();
    await this.submit(action);
  }

  status() {
    return this.page.locator('.title .badge').innerText();
  }
}

/** Gives a way to open windows, each with cookies of its own. An error in any console fails the test. */
export function useBrowser(store) {
  let browser;
  const errors = [];
  beforeAll(async () => (browser = await launchChromium()));
  afterAll(() => browser.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(errors.splice(0)).toEqual([]);
  });
  return async (Pages, options = {}) => {
    const page = await browser.newPage(options);
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('dialog', (dialog) => errors.push(dialog.message()));
    page.on('console', (message) => {
      // Chromium also reports the status of a page that refuses on purpose.
      const refusal = /status of 4\d\d/.test(message.text()) && !/\/(assets|api)\//.test(message.location().url);
      if (message.type() === 'error' && !refusal) errors.push(`${page.url()} ${message.text()}`);
    });
    return new Pages(page, store.url);
  };
}
