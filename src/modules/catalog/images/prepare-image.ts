import type { ResizeOptions } from 'sharp';
import { fault, invalid, UnsupportedMediaType } from '#core/common/common.errors.js';

const MAX_PIXELS = 50_000_000;
export const SIDES = { full: 2560, thumbnail: 400 };

/** Checked first, so that the many other decoders in sharp never see an upload. */
const KNOWN_START = /^(\xff\xd8\xff|\x89PNG\r\n|RIFF.{4}WEBP|.{4}ftyp(.{4}){0,8}avi[fs])/s;

export interface PreparedImage {
  full: Buffer;
  thumbnail: Buffer;
  width: number;
  height: number;
}

/** Encodes an upload anew, upright and as WebP. Nothing but its pixels survives, so no metadata does. */
export async function prepareImage(bytes: Buffer): Promise<PreparedImage> {
  if (!KNOWN_START.test(bytes.toString('latin1', 0, 64))) {
    throw UnsupportedMediaType.at('file', 'The file is not a JPEG, PNG, WebP or AVIF image.');
  }
  const { default: sharp } = await import('sharp');
  const damaged = (): never => {
    throw invalid(fault('file', 'invalid_format', 'is a damaged image'));
  };
  const { width, height } = await sharp(bytes, { limitInputPixels: false }).metadata().catch(damaged);
  if (width * height > MAX_PIXELS) throw invalid(fault('file', 'too_large', `must have at most ${MAX_PIXELS} pixels`));

  const { data: full, info } = await sharp(bytes, { autoOrient: true, failOn: 'error' })
    .resize(within(SIDES.full))
    .webp({ quality: 88 })
    .toBuffer({ resolveWithObject: true })
    .catch(damaged);
  return { full, thumbnail: await shrink(full, SIDES.thumbnail), width: info.width, height: info.height };
}

/** A prepared image, with no side longer than `side`. */
export async function shrink(full: Buffer, side: number): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  return sharp(full).resize(within(side)).webp().toBuffer();
}

function within(side: number): ResizeOptions {
  return { width: side, height: side, fit: 'inside', withoutEnlargement: true };
}
