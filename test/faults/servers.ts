import { execFileSync } from 'node:child_process';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Agent } from 'node:https';
import { connect as dial } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '#core/common/free-port.js';
import { query } from '../support/database.js';
import { eventually } from '../support/waiting.js';

const POSTGRES =
  process.env.POSTGRES_BIN ?? `/usr/lib/postgresql/${readdirSync('/usr/lib/postgresql').sort().at(-1)}/bin`;
/** PostgreSQL and PgBouncer refuse to run as root. */
const USER = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
const env = { PATH: `${POSTGRES}:${process.env.PATH}:/usr/sbin` };
const daemons = [];

afterAll(async () => {
  for (const daemon of daemons.reverse()) {
    await daemon.stop();
    rmSync(daemon.folder, { recursive: true, force: true });
  }
});

export const listens = (port) =>
  new Promise((resolve) => {
    const socket = dial(port, '127.0.0.1', () => resolve(Boolean(socket.destroy())));
    socket.on('error', () => resolve(false));
  });

/** One of the system's programs, on a loopback port and in a folder of its own. */
class Daemon {
  folder = mkdtempSync(join(tmpdir(), 'tillhouse-faults-'));
  stopSignal = 'SIGTERM';

  constructor(port) {
    this.port = port;
    if (USER.uid) chownSync(this.folder, USER.uid, USER.gid);
    daemons.push(this);
  }

  run(program, ...words) {
    execFileSync(program, words, { ...USER, env, cwd: this.folder, stdio: 'pipe' });
  }

  async start(command = this.command) {
    const [program, ...words] = (this.command = command);
    let said = '';
    this.child = spawn(program, words, { ...USER, env, cwd: this.folder, stdio: ['ignore', 'ignore', 'pipe'] });
    this.child.stderr.on('data', (chunk) => (said = (said + chunk).slice(-2000)));
    this.exited = once(this.child, 'exit').catch((error) => (said = error.message));
    await eventually(() => {
      if (this.child.exitCode !== null) throw new Error(`${program} did not start: ${said}`);
      return this.isReady();
    });
    return this;
  }

  isReady() {
    return listens(this.port);
  }

  async stop(signal = this.stopSignal) {
    this.child?.kill('SIGCONT');
    this.child?.kill(signal);
    await this.exited;
  }
}

/** With `tls` it has a certificate of its own for localhost, in `server.crt` of its folder `data`. */
export async function startPostgres({ tls = false } = {}) {
  const server = new Daemon(await freePort());
  server.url = `postgres://shop@127.0.0.1:${server.port}/postgres`;
  server.stopSignal = 'SIGINT';
  server.isReady = () => query(server.url, 'SELECT').catch(() => false);
  /** Every process of it at once, as a power cut would. It is stopped first, so that it starts no more. */
  server.kill = async () => {
    const { pid } = server.child;
    server.child.kill('SIGSTOP');
    const pids = [...String(execFileSync('pgrep', ['-P', String(pid)])).match(/\d+/g), pid];
    for (const one of pids) process.kill(Number(one), 'SIGKILL');
    await server.exited;
  };
  server.run('initdb', '-D', 'data', '-U', 'shop', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  const files = ['-keyout', 'data/server.key', '-out', 'data/server.crt'];
  if (tls) server.run('openssl', 'req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=localhost', ...files);
  return server.start([
    'postgres',
    '-D',
    'data',
    '-h',
    '127.0.0.1',
    '-p',
    String(server.port),
    '-k',
    '',
    '-c',
    `ssl=${tls}`,
  ]);
}

export async function startRedis() {
  const server = new Daemon(await freePort());
  server.url = `redis://127.0.0.1:${server.port}`;
  return server.start(['redis-server', '--bind', '127.0.0.1', '--port', String(server.port), '--save', '']);
}

/** In transaction mode, with fewer connections than its clients have, so that they keep changing hands. */
export async function startPgBouncer(postgres) {
  const server = new Daemon(await freePort());
  server.url = `postgres://shop@127.0.0.1:${server.port}/postgres`;
  const lines = ['[databases]', `postgres = host=127.0.0.1 port=${postgres.port} user=shop`, '[pgbouncer]'];
  lines.push('listen_addr = 127.0.0.1', `listen_port = ${server.port}`, 'unix_socket_dir =', 'auth_type = any');
  lines.push('pool_mode = transaction', 'default_pool_size = 3');
  writeFileSync(join(server.folder, 'pgbouncer.ini'), lines.join('\n'));
  return server.start(['pgbouncer', 'pgbouncer.ini']);
}

/** deploy/nginx/tillhouse.conf, with only its addresses and paths changed. */
export async function startNginx([first, second]) {
  const server = new Daemon(await freePort());
  const { folder } = server;
  server.plainPort = await freePort();
  server.run(
    'openssl',
    ...'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout privkey.pem -out fullchain.pem'.split(' '),
    ...['-subj', '/CN=shop', '-addext', 'subjectAltName=IP:127.0.0.1'],
  );
  const site = readFileSync(new URL('../../deploy/nginx/tillhouse.conf', import.meta.url), 'utf8')
    .replaceAll('store-1:3000', `127.0.0.1:${first}`)
    .replaceAll('store-2:3000', `127.0.0.1:${second}`)
    .replace('listen 80', `listen 127.0.0.1:${server.plainPort}`)
    .replace('listen 443', `listen 127.0.0.1:${server.port}`)
    .replace(/\/etc\/nginx\/tls|\/var\/log\/nginx/g, folder);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  const whole = `daemon off; pid pid; error_log stderr; events {} http { access_log off; ${temporary.join(' ')}\n${site} }`;
  writeFileSync(join(folder, 'nginx.conf'), whole);
  server.url = `https://127.0.0.1:${server.port}`;
  server.agent = new Agent({ ca: readFileSync(join(folder, 'fullchain.pem')), keepAlive: true });
  return server.start(['nginx', '-e', 'stderr', '-p', folder, '-c', 'nginx.conf']);
}
