import { createHmac } from 'node:crypto';

import { request as http } from 'node:http';
import { request as https } from 'node:https';
import { hasPrivateAddress, PrivateAddress, publicLookup } from '#core/common/address-rule.js';
import type { WebhookAttemptDto } from './webhooks.dto.js';

const MAX_ANSWER_BYTES = 1024;
interface Webhook {
  url: string;
  id: string;
  body: string;
  secrets: string[];
}

/** One try, signed as Standard Webhooks says. It follows no redirect, and never throws. */
export function postWebhook(
  { url, id, body, secrets }: Webhook,
  allowPrivate: boolean,
  seconds: number,
): Promise<WebhookAttemptDto & { retryAfter?: number }> {
  const start = new Date();
  const timestamp = Math.floor(start.getTime() / 1000);
  const sign = (secret: string): string =>
    `v1,${createHmac('sha256', Buffer.from(secret.replace('whsec_', ''), 'base64'))
      .update(`${id}.${timestamp}.${body}`)
      .digest('base64')}`;
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'Tillhouse',
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': secrets.map(sign).join(' '),
  };

  return new Promise((resolve) => {
    const end = (status: number | null, detail: string, retryAfter?: number): void => {
      resolve({
        at: start.toISOString(),
        status,
        detail: detail.replaceAll('\0', ''),
        durationMs: Date.now() - start.getTime(),
        retryAfter,
      });
    };
    if (secrets.length === 0) {
      end(null, "Not sent: SECRET_KEY has changed, so rotate this endpoint's secret.");
      return;
    }
    const target = new URL(url);
    if (!allowPrivate && hasPrivateAddress(target)) {
      end(null, new PrivateAddress().message);
      return;
    }
    const signal = AbortSignal.timeout(seconds * 1000);
    const options = { method: 'POST', headers, signal, agent: false, lookup: allowPrivate ? undefined : publicLookup };
    let answered = false;
    const request = (target.protocol === 'https:' ? https : http)(target, options, (response) => {
      let answer = Buffer.alloc(0);
      answered = true;
      response.on('data', (chunk: Buffer) => {
        answer = Buffer.concat([answer, chunk]).subarray(0, MAX_ANSWER_BYTES);
        if (answer.length === MAX_ANSWER_BYTES) response.destroy();
      });
      // The status decides, whatever becomes of the body.
      response.on('error', () => undefined);
      response.on('close', () => {
        end(response.statusCode ?? null, answer.toString(), Number(response.headers['retry-after']) || undefined);
      });
    });
    request.on('error', (error: NodeJS.ErrnoException) => {
      if (!answered) end(null, signal.aborted ? `No answer within ${seconds} s.` : error.message || String(error.code));
    });
    request.end(body);
  });
}
