import pg from 'pg';
import { Logger } from '#core/telemetry/logger.js';

export type Done = (...outcome: unknown[]) => void;

const query = Reflect.get(pg.Client.prototype, 'query') as (...parts: unknown[]) => Promise<unknown> | undefined;

/**
 * The pool's pg client. It sends the statements of one tick in one packet, and logs the text of slow ones, without
 * their values.
 */
export function requestClient(logger: Logger, slowMs: number): typeof pg.Client {
  class RequestClient extends pg.Client {}

  function send(this: pg.Client, statement: string | { text: string }, values: unknown, done?: Done): unknown {
    const { stream } = this.connection;
    if (!stream.writableCorked) {
      stream.cork();
      process.nextTick(() => {
        stream.uncork();
      });
    }
    const start = performance.now();
    const logIfSlow = (): void => {
      const durationMs = Math.round(performance.now() - start);
      if (durationMs < slowMs) return;
      const text = (typeof statement === 'string' ? statement : statement.text).replace(/\s+/g, ' ').trim();
      // The pool may call back from within another request, whose id would mislead.
      logger.warn('a slow query', { durationMs, statement: text.slice(0, 2000), requestId: undefined, job: undefined });
    };
    const logAndCallBack: Done = (...outcome) => {
      logIfSlow();
      done?.(...outcome);
    };
    const result = query.call(this, statement, values, done && logAndCallBack);
    result?.then(logIfSlow, logIfSlow);
    return result;
  }

  Reflect.set(RequestClient.prototype, 'query', send);
  return RequestClient;
}
