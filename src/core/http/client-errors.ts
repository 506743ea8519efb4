import { randomUUID } from 'node:crypto';
import type { Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { HeadersTooLarge, MalformedRequest, RequestTimeout } from '#core/common/common.errors.js';
import type { ErrorClass } from '#core/common/domain-error.js';
import type { Logger } from '#core/telemetry/logger.js';
import { PROBLEM_JSON, toProblem } from './problem.dto.js';

const KINDS: Record<string, ErrorClass> = {
  HPE_HEADER_OVERFLOW: HeadersTooLarge,
  ERR_HTTP_REQUEST_TIMEOUT: RequestTimeout,
};

/** Answers, as problem+json, the requests that Node's HTTP parser refuses before Express sees them. */
export function answerClientErrors(server: Server, logger: Logger): void {
  server.on('clientError', (error: NodeJS.ErrnoException, socket: Duplex) => {
    if (!socket.writable || error.code === 'ECONNRESET' || error.code === 'HPE_INVALID_EOF_STATE') {
      socket.destroy();
      return;
    }
    const problem = toProblem(new (KINDS[error.code ?? ''] ?? MalformedRequest)(), randomUUID());
    const { status, title, code, requestId } = problem;
    const body = JSON.stringify(problem);
    const head = [
      `HTTP/1.1 ${status} ${title}`,
      `Content-Type: ${PROBLEM_JSON}`,
      `Content-Length: ${Buffer.byteLength(body)}`,
      `X-Request-Id: ${requestId}`,
      'Connection: close',
    ];
    logger.info('unreadable request', { requestId, code });
    socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
  });
}
