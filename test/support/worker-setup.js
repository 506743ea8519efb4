// Runs once in each process that runs suites.
import { register } from 'node:module';
import { clearTimeout, setTimeout } from 'node:timers';
import { offerCoverage } from './worker-coverage.js';

register('./module-hooks.js', import.meta.url);
process.setSourceMapsEnabled(true);
offerCoverage();

const DEFAULT_TIMEOUT_MS = 180_000;

/** The runner has no time limit of its own, so a test that hangs would hold up the run for ever. */
function limited(work, timeoutMs = DEFAULT_TIMEOUT_MS) {
  return async (...values) => {
    let timer;
    const timeout = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error(`It did not end within ${timeoutMs} ms.`)), timeoutMs);
    });
    try {
      await Promise.race([work(...values), timeout]);
    } finally {
      clearTimeout(timer);
    }
  };
}

const withLimit = (declare) => (name, work, timeoutMs) => declare(name, limited(work, timeoutMs));
const { it } = globalThis;
globalThis.it = globalThis.test = Object.assign(withLimit(it), it, { each: (table) => withLimit(it.each(table)) });
for (const name of ['beforeAll', 'afterAll', 'beforeEach', 'afterEach']) {
  const declare = globalThis[name];
  globalThis[name] = (work, timeoutMs) => declare(limited(work, timeoutMs));
}
