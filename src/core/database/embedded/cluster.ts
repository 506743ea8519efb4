import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { freePort } from '#core/common/free-port.js';
import { binariesFor, installedVersion, type Owner } from './binaries.js';

export const USER = 'tillhouse';
const NOBODY: Owner = { uid: 65_534, gid: 65_534 };

/** A PostgreSQL data folder, driven through `initdb` and `pg_ctl`. */
export class Cluster {
  private readonly owner: Owner | undefined;
  private readonly binaries: string;

  constructor(private readonly folder: string) {
    const existing = fs.statSync(folder, { throwIfNoEntry: false });
    const me = process.getuid?.();
    if (existing && me && existing.uid !== me) {
      throw new Error(`${folder} belongs to another user. Run as that user, or choose another DATA_DIR.`);
    }
    if (me === 0) this.owner = existing?.uid ? { uid: existing.uid, gid: existing.gid } : NOBODY;
    if (me === 0 && existing?.uid === 0) this.chownToOwner(folder);
    this.binaries = binariesFor(this.owner);
  }

  /** Runs initdb in a temporary folder and renames it, so that a crash or a concurrent start leaves no partial one. */
  async createIfMissing(password: string): Promise<void> {
    if (fs.existsSync(join(this.folder, 'PG_VERSION'))) return;
    const draft = fs.mkdtempSync(`${this.folder}.`);
    const data = join(draft, 'data');
    try {
      fs.mkdirSync(data, { mode: 0o700 });
      fs.writeFileSync(join(draft, 'password'), password, { mode: 0o600 });
      this.chownToOwner(draft);
      await this.run('initdb', data, [
        `--pgdata=${this.pathTo(data)}`,
        `--pwfile=${this.pathTo(data)}/../password`,
        `--username=${USER}`,
        '--auth=scram-sha-256',
        '--encoding=UTF8',
        '--locale=C',
        '--locale-provider=builtin',
        '--builtin-locale=C.UTF-8',
        '--set=listen_addresses=127.0.0.1',
        '--set=unix_socket_directories=',
        '--set=timezone=UTC',
        '--set=log_checkpoints=off',
        // Room for the products and variants of a large shop. A small one never touches most of it.
        '--set=shared_buffers=256MB',
      ]);
      fs.renameSync(data, this.folder);
    } catch (error) {
      if (!fs.existsSync(join(this.folder, 'PG_VERSION'))) throw error;
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  /** PostgreSQL cannot read the files of another major version. */
  assertSameMajor(): void {
    const [stored = ''] = this.read('PG_VERSION');
    const installed = installedVersion().split('.')[0];
    if (stored.trim() === installed) return;
    throw new Error(
      `${this.folder} was made by PostgreSQL ${stored.trim()}, and this release has ${String(installed)}. It was left as it is. ` +
        'Run "tillhouse backup" with the release that made it, then "tillhouse restore" with this one and a new DATA_DIR.',
    );
  }

  /** The port of the server that last ran here, unless it stopped cleanly. */
  lastPort(): number | undefined {
    return Number(this.read('postmaster.pid')[3]) || undefined;
  }

  async start(): Promise<void> {
    const log = join(this.pathTo(this.folder), 'server.log');
    try {
      await this.control('start', `--log=${log}`, `--options=-p ${await freePort()}`);
    } catch (cause) {
      const reason = this.read('server.log').findLast((line) => /FATAL|PANIC/.test(line)) ?? (cause as Error).message;
      throw new Error(`The embedded PostgreSQL in ${this.folder} did not start: ${reason}`, { cause });
    }
  }

  stop(): Promise<void> {
    return this.control('stop', '--mode=fast');
  }

  private read(file: string): string[] {
    try {
      return fs.readFileSync(join(this.folder, file), 'utf8').split('\n');
    } catch {
      return [];
    }
  }

  private control(...options: string[]): Promise<void> {
    return this.run('pg_ctl', this.folder, [...options, '--wait', '--silent', `--pgdata=${this.pathTo(this.folder)}`]);
  }

  /**
   * The path by which a program started in `folder` can reach it. The unprivileged user may lack access to a parent,
   * such as root's home, but Linux lets any process reach its own working directory.
   */
  private pathTo(folder: string): string {
    return this.owner && process.platform === 'linux' ? '/proc/self/cwd' : folder;
  }

  private chownToOwner(folder: string): void {
    if (!this.owner) return;
    for (const entry of ['', ...fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })]) {
      fs.lchownSync(join(folder, entry), this.owner.uid, this.owner.gid);
    }
    fs.chmodSync(folder, 0o700);
  }

  private async run(program: string, cwd: string, options: string[]): Promise<void> {
    const { PATH, SystemRoot, COMSPEC } = process.env;
    const child = spawn(join(this.binaries, program), options, {
      ...this.owner,
      cwd,
      // The server gets none of the store's secrets, and no PG* variable meant for another server.
      env: { PATH, SystemRoot, COMSPEC, LC_ALL: 'C' },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let errorOutput = '';
    child.stderr.on('data', (chunk: Buffer) => (errorOutput += chunk.toString()));
    const [status] = (await once(child, 'exit')) as [number | null];
    child.stderr.destroy();
    if (status !== 0) throw new Error(`${program} failed: ${errorOutput.replace(/\s+/g, ' ').trim()}`);
  }
}
