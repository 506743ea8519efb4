const RETRIED_STATUSES = [429, 500, 502, 503, 504];
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 30_000;

export interface RetryOptions {
  retries: number;
  timeoutMs: number;
  /** The caller's. It ends the tries and the pauses between them. */
  signal: AbortSignal;
}

type Send = (signal: AbortSignal) => Promise<Response>;

/** Sends until an answer comes that another try would not change. After the last try, its answer or error stands. */
export async function withRetries(send: Send, { retries, timeoutMs, signal }: RetryOptions): Promise<Response> {
  for (let attempt = 0; attempt < retries; attempt++) {
    const response = await withTimeout(send, timeoutMs, signal).catch(() => undefined);
    const requestedMs = Number(response?.headers.get('Retry-After')) * 1000 || 0;
    if (response && (!RETRIED_STATUSES.includes(response.status) || requestedMs > LONGEST_PAUSE_MS)) return response;
    await response?.body?.cancel().catch(() => undefined);
    const backoffMs = Math.min(FIRST_PAUSE_MS * 2 ** attempt * (1 + Math.random()), LONGEST_PAUSE_MS);
    await pause(Math.max(requestedMs, backoffMs), signal);
  }
  return withTimeout(send, timeoutMs, signal);
}

async function withTimeout(send: Send, timeoutMs: number, signal: AbortSignal): Promise<Response> {
  const timeout = new AbortController();
  const timer = setTimeout(() => {
    timeout.abort(new DOMException(`The store did not answer within ${timeoutMs} ms.`, 'TimeoutError'));
  }, timeoutMs);
  try {
    const response = await send(AbortSignal.any([signal, timeout.signal]));
    // JSON that breaks off halfway is a failed try too. A file is left to stream for as long as it takes.
    if (response.headers.get('Content-Type')?.includes('json')) await response.clone().arrayBuffer();
    return response;
  } finally {
    clearTimeout(timer);
  }
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal.reason as Error);
    };
    const timer = setTimeout(() => {
      signal.removeEventListener('abort', abort);
      resolve();
    }, ms);
    signal.addEventListener('abort', abort, { once: true });
  });
}
