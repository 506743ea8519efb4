import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
} from 'node:crypto';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { secretFile } from './secret-file.js';
import { Settings } from './settings.js';

/** Derives a separate key for each purpose from SECRET_KEY. */
@Injectable()
export class Keyring {
  private readonly secret: string;
  private readonly keys = new LRUCache<string, KeyObject>({ max: 200 });

  constructor(settings: Settings) {
    this.secret = settings.SECRET_KEY ?? secretFile(join(settings.DATA_DIR, 'secret-key'));
  }

  key(purpose: string): KeyObject {
    const key =
      this.keys.get(purpose) ?? createSecretKey(Buffer.from(hkdfSync('sha256', this.secret, 'tillhouse', purpose, 32)));
    this.keys.set(purpose, key);
    return key;
  }

  /** An HMAC of `text`: a secret that can be computed again, and so need not be stored. */
  derive(purpose: string, text: string): string {
    return createHmac('sha256', this.key(purpose)).update(text).digest('base64url');
  }

  /** AES-256-GCM, as nonce, tag and ciphertext. */
  encrypt(purpose: string, text: string): Buffer {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.key(purpose), nonce);
    const sealed = Buffer.concat([cipher.update(text), cipher.final()]);
    return Buffer.concat([nonce, cipher.getAuthTag(), sealed]);
  }

  /** `undefined` when it was encrypted under another SECRET_KEY. */
  decrypt(purpose: string, bytes: Buffer): string | undefined {
    try {
      const decipher = createDecipheriv('aes-256-gcm', this.key(purpose), bytes.subarray(0, 12));
      decipher.setAuthTag(bytes.subarray(12, 28));
      return Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }
}
