import { join } from 'node:path';
import { loadSettings } from '#core/config/load-settings.js';
import type { Manifest } from '#operations/archive.js';
import { backUp } from '#operations/back-up.js';

export async function backUpTo(path: string): Promise<void> {
  const settings = loadSettings();
  console.log(`Wrote ${path}, with ${contentsOf(await backUp(settings, path))}.`);
  if (settings.S3_URL) console.log('Uploads in S3 are not in it. Back the bucket up too.');
  console.log(
    `Keep ${settings.SECRET_KEY ? 'SECRET_KEY' : join(settings.DATA_DIR, 'secret-key')} too, in another place. A restore needs it.`,
  );
}

export function contentsOf({ tables, digests }: Manifest): string {
  const uploads = Object.keys(digests).filter((name) => name.startsWith('uploads/'));
  return `${tables.reduce((sum, { rows }) => sum + rows, 0)} rows and ${uploads.length} uploaded files`;
}
