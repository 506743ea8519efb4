import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const ADMIN = { email: 'admin@example.com', password: 'a benchmark password' };

/** Runs `work` against the built store, as a process of its own on a new embedded database. */
export async function withStore(work) {
  const folder = mkdtempSync(join(tmpdir(), 'tillhouse-bench-'));
  const env = {
    PATH: process.env.PATH,
    PORT: '0',
    DEMO_DATA: 'false',
    RATE_LIMIT: 'off',
    ADMIN_PASSWORD: ADMIN.password,
  };
  const main = fileURLToPath(new URL('../dist/src/main.js', import.meta.url));
  const child = spawn(process.execPath, [main, 'start'], { cwd: folder, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  try {
    const url = await new Promise((resolve, reject) => {
      createInterface(child.stdout).on('line', (line) => / Docs /.test(line) && resolve(/http:\S+:\d+/.exec(line)[0]));
      void exited.then(() => reject(new Error('The store did not start.')));
    });
    const headers = {};
    const call = async (method, path, body) => {
      const json = body && !(body instanceof FormData);
      const sent = {
        method,
        body: json ? JSON.stringify(body) : body,
        headers: { ...headers, ...(json && { 'content-type': 'application/json' }) },
      };
      const response = await fetch(`${url}/api/v1${path}`, sent);
      if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
      return response.json();
    };
    headers.authorization = `Bearer ${(await call('POST', '/auth/login', ADMIN)).accessToken}`;
    // Only Linux keeps a process's peak.
    const peakMiB = () =>
      Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1024);
    return await work({ call, peakMiB });
  } finally {
    child.kill();
    await exited;
    rmSync(folder, { recursive: true, force: true });
  }
}
