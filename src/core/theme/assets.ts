import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

export interface Asset {
  bytes: Buffer;
  /** For files of text. */
  gzipped?: Buffer;
  /** Changes with the content. */
  version: string;
}

export function assetOf(name: string, bytes: Buffer): Asset {
  const gzipped = /\.(css|js|svg|json|txt)$/.test(name) ? gzipSync(bytes) : undefined;
  return { bytes, gzipped, version: hash('sha1', bytes).slice(0, 12) };
}

export function readAsset(path: string): Asset {
  return assetOf(path, readFileSync(path));
}

/** Black or white, whichever has more contrast on a colour such as `#1f6f5c`. One of them always meets WCAG AA. */
export function textColorOn(color: string): string {
  const [red = 0, green = 0, blue = 0] = [1, 3, 5]
    .map((at) => parseInt(color.slice(at, at + 2), 16) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? '#000000' : '#ffffff';
}
