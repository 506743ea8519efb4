// Starts a demo store and writes docs/storefront.png and docs/dashboard.png. Given a folder, it fills that with every page in three looks.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createApp, Settings } from '../dist/src/index.js';
import { launchChromium, walk } from './browser.js';

const [folder] = process.argv.slice(2);
const DATA_DIR = mkdtempSync(join(tmpdir(), 'tillhouse-screenshots-'));
const admin = { ADMIN_EMAIL: 'admin@example.com', ADMIN_PASSWORD: 'only for screenshots' };
const LOOKS = {
  light: { viewport: { width: 1280, height: 1010 } },
  dark: { viewport: { width: 1280, height: 860 }, colorScheme: 'dark' },
  phone: { viewport: { width: 375, height: 720 } },
};

const browser = await launchChromium();
const app = await createApp(new Settings({ DATA_DIR, LOG_LEVEL: 'warn', ...admin }));
try {
  await app.listen(0, '127.0.0.1');
  const base = await app.getUrl();
  for (const [look, options] of Object.entries(LOOKS).slice(0, folder ? 3 : 1)) {
    const page = await browser.newPage(options);
    const shootAll = async (starts) => {
      for await (const kind of folder ? walk(page, base, starts) : []) {
        await page.screenshot({ path: join(folder, `${look}${kind.replace(/\W+/g, '-')}.png`), fullPage: true });
      }
    };
    await page.goto(base);
    if (!folder) await page.screenshot({ path: 'docs/storefront.png' });
    await shootAll(['/', '/admin/missing']);
    await page.goto(`${base}/account/sign-in`);
    await page.getByLabel('E-mail address').fill(admin.ADMIN_EMAIL);
    await page.getByLabel('Password').fill(admin.ADMIN_PASSWORD);
    await page.getByRole('button', { name: 'Sign in' }).click();
    await page.waitForURL(`${base}/admin`);
    await page.reload();
    if (!folder) await page.screenshot({ path: 'docs/dashboard.png' });
    await shootAll(['/admin']);
  }
} finally {
  await browser.close();
  await app.close();
  rmSync(DATA_DIR, { recursive: true, force: true });
}
