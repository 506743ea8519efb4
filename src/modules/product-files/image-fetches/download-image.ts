import { get as http, type IncomingMessage } from 'node:http';
import { get as https } from 'node:https';
import { hasPrivateAddress, PrivateAddress, publicLookup } from '#core/common/address-rule.js';
import { MAX_IMAGE_BYTES } from '#modules/catalog/images/images.dto.js';

const MAX_REDIRECTS = 5;
const TIMEOUT_SECONDS = 30;
const HEADERS = { 'user-agent': 'Tillhouse', accept: 'image/webp,image/jpeg,image/png,image/avif' };

export class DownloadFailed extends Error {
  constructor(
    message: string,
    /** Whether another try could succeed. */
    readonly isPassing: boolean,
  ) {
    super(message);
  }
}

/** A picture's bytes. Each address on the way is held to the rule against private ones. */
export async function downloadImage(url: string, allowPrivate: boolean): Promise<Buffer> {
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  try {
    let target = new URL(url);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await request(target, allowPrivate, signal);
      const { statusCode: status = 0, headers } = response;
      if (status === 200) return await bodyOf(response);
      response.destroy();
      if (status < 300 || status >= 400 || !headers.location)
        throw new DownloadFailed(`The server answered ${status}.`, status >= 500 || status === 408 || status === 429);
      target = new URL(headers.location, target);
    }
    throw new DownloadFailed(`The address redirects more than ${MAX_REDIRECTS} times.`, false);
  } catch (error) {
    if (error instanceof DownloadFailed) throw error;
    if (signal.aborted) throw new DownloadFailed(`No whole answer within ${TIMEOUT_SECONDS} s.`, true);
    const { message, code } = error as NodeJS.ErrnoException;
    throw new DownloadFailed(message || String(code), !(error instanceof PrivateAddress || error instanceof TypeError));
  }
}

function request(target: URL, allowPrivate: boolean, signal: AbortSignal): Promise<IncomingMessage> {
  if (!/^https?:$/.test(target.protocol)) throw new DownloadFailed('The address is not a web address.', false);
  if (!allowPrivate && hasPrivateAddress(target)) throw new PrivateAddress();
  const options = { headers: HEADERS, signal, agent: false, lookup: allowPrivate ? undefined : publicLookup };
  return new Promise((resolve, reject) => {
    (target.protocol === 'https:' ? https : http)(target, options, resolve).on('error', reject);
  });
}

async function bodyOf(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_IMAGE_BYTES)
      throw new DownloadFailed(`The file is larger than ${MAX_IMAGE_BYTES / 2 ** 20} MiB.`, false);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
