import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { Keyring } from '#core/config/keyring.js';
import type { Settings } from '#core/config/settings.js';

/** Rises when an older release could no longer read an archive. */
export const ARCHIVE_FORMAT = 1;
export const JOBS = 'jobs.copy';

/** Jobs are saved in these columns, so that an archive does not depend on graphile-worker's tables. */
export const JOB_COLUMNS =
  'identifier text, payload json, queue_name text, run_at timestamptz, priority int, attempts int, max_attempts int, last_error text';

/** `manifest.json`. docs/operations.md describes the archive. */
export interface Manifest {
  format: number;
  release: string;
  createdAt: string;
  migrations: string[];
  /** Derived from SECRET_KEY, to detect a restore under another key. It does not reveal the key. */
  keyCheck: string;
  /** Each is `tables/NAME.copy`, in the text format of COPY. */
  tables: { name: string; columns: string[]; rows: number }[];
  sequences: { name: string; value: string }[];
  /** The SHA-256 of every other entry. */
  digests: Record<string, string>;
}

export const keyCheckOf = (settings: Settings): string => new Keyring(settings).derive('backups', 'key check');

/** A backup archive whose checksums have all been verified. */
export class Archive {
  manifest!: Manifest;
  private readonly entries = new Map<string, Entry>();

  private constructor(private readonly zip: ZipFile) {}

  static async use<T>(path: string, work: (archive: Archive) => Promise<T>): Promise<T> {
    if (!existsSync(path)) throw new Error(`There is no file ${path}.`);
    const damaged = (cause: unknown): never => {
      throw new Error(`${path} is damaged, or is no Tillhouse backup: ${(cause as Error).message}`, { cause });
    };
    const archive = new Archive(await yauzl.openPromise(path, { lazyEntries: true, autoClose: false }).catch(damaged));
    try {
      await archive.readManifest().catch(damaged);
      if (archive.manifest.format > ARCHIVE_FORMAT) throw archive.tooNew();
      await archive.verify().catch(damaged);
      return await work(archive);
    } finally {
      archive.zip.close();
    }
  }

  get uploads(): string[] {
    return Object.keys(this.manifest.digests).flatMap((name) => /^uploads\/([^/\\]+)$/.exec(name)?.[1] ?? []);
  }

  tooNew(): Error {
    return new Error(
      `This backup is of a newer release (${this.manifest.release}), or has migrations that this one lacks. Restore it with that release or a later one.`,
    );
  }

  open(name: string): Promise<Readable> {
    const entry = this.entries.get(name);
    if (!entry) throw new Error(`${name} is missing`);
    return this.zip.openReadStreamPromise(entry);
  }

  async bytes(name: string): Promise<Buffer> {
    return buffer(await this.open(name));
  }

  private async readManifest(): Promise<void> {
    for await (const entry of this.zip.eachEntry()) this.entries.set(entry.fileName, entry);
    await this.check('manifest.json', (await this.bytes('manifest.sha256')).toString());
    this.manifest = JSON.parse((await this.bytes('manifest.json')).toString()) as Manifest;
  }

  private async verify(): Promise<void> {
    for (const [name, digest] of Object.entries(this.manifest.digests)) await this.check(name, digest);
  }

  private async check(name: string, digest: string): Promise<void> {
    const hash = createHash('sha256');
    await pipeline(await this.open(name), async (chunks: AsyncIterable<Buffer>) => {
      for await (const chunk of chunks) hash.update(chunk);
    });
    if (hash.digest('hex') !== digest) throw new Error(`${name} does not match its checksum`);
  }
}
