// Chromium and a walk through the pages, for the screenshots and the browser tests.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Chromium was not found. Install it, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** Opens one page of each kind that links lead to from `starts`, and yields its path with `:id` or `:slug` in it. */
export async function* walk(page, base, starts) {
  const seen = new Set();
  const queue = [...starts];
  for (const path of queue) {
    const kind = path
      .replace(/\?.*/, '')
      .replace(/[\da-f-]{36}/, ':id')
      .replace(/^(\/(products|categories|blog|pages))\/.+/, '$1/:slug');
    if (seen.has(kind) || /^\/(api|docs)/.test(kind) || /export|\.(csv|zip)|\/(pdf|xml)$/.test(kind)) continue;
    seen.add(kind);
    await page.goto(base + path);
    queue.push(...(await page.$$eval('a[href^="/"]', (links) => links.map((link) => link.getAttribute('href')))));
    yield kind;
  }
}
