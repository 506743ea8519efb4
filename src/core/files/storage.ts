import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { AwsClient } from 'aws4fetch';
import { defineError } from '#core/common/domain-error.js';
import type { Settings } from '#core/config/settings.js';

export const StorageUnavailable = defineError(503, 'storage_unavailable', 'The file store is away. Try again.');

/** Where uploads are kept. Names are our own, never a user's. */
export abstract class Storage {
  abstract put(name: string, bytes: Buffer, type: string): Promise<void>;
  abstract get(name: string): Promise<Buffer | undefined>;
  /** Does nothing when there is no such file. */
  abstract delete(name: string): Promise<void>;
}

export function storageOf(settings: Settings): Storage {
  return settings.S3_URL ? new S3Storage(settings) : new DiskStorage(uploadsFolder(settings));
}

export function uploadsFolder(settings: Settings): string {
  return join(settings.DATA_DIR, 'uploads');
}

class DiskStorage implements Storage {
  constructor(private readonly folder: string) {}

  async put(name: string, bytes: Buffer): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    // Under another name first, so that no reader gets half a file.
    const part = join(this.folder, `${randomUUID()}.part`);
    await writeFile(part, bytes, { flush: true });
    await rename(part, join(this.folder, name));
  }

  get(name: string): Promise<Buffer | undefined> {
    return readFile(join(this.folder, name)).catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    });
  }

  delete(name: string): Promise<void> {
    return rm(join(this.folder, name), { force: true });
  }
}

class S3Storage implements Storage {
  private readonly client: AwsClient;

  constructor(private readonly settings: Settings) {
    const {
      S3_ACCESS_KEY_ID: accessKeyId = '',
      S3_SECRET_ACCESS_KEY: secretAccessKey = '',
      S3_REGION: region,
    } = settings;
    this.client = new AwsClient({ accessKeyId, secretAccessKey, region, service: 's3', retries: 2 });
  }

  async put(name: string, bytes: Buffer, type: string): Promise<void> {
    await this.send(name, { method: 'PUT', body: bytes as Uint8Array<ArrayBuffer>, headers: { 'content-type': type } });
  }

  get(name: string): Promise<Buffer | undefined> {
    return this.send(name, { method: 'GET' });
  }

  async delete(name: string): Promise<void> {
    await this.send(name, { method: 'DELETE' });
  }

  private async send(name: string, request: RequestInit): Promise<Buffer | undefined> {
    const url = `${this.settings.S3_URL ?? ''}/${name}`;
    const away = (): never => {
      throw new StorageUnavailable();
    };
    const response = await this.client.fetch(url, { ...request, signal: AbortSignal.timeout(30_000) }).catch(away);
    const body = Buffer.from(await response.arrayBuffer().catch(away));
    if (response.ok) return body;
    if (response.status === 429 || response.status >= 500) away();
    const code = /<Code>(\w+)/.exec(body.toString())?.[1] ?? '';
    if (code === 'NoSuchBucket') throw new Error('S3 answered NoSuchBucket: the bucket of S3_URL does not exist.');
    if (response.status === 404 && request.method !== 'PUT') return undefined;
    throw new Error(`S3 answered ${response.status} ${code}`);
  }
}
