import type { IncomingMessage, Server, ServerResponse } from 'node:http';

const LINGER_MS = 5000;

/**
 * Node closes a connection as soon as its last answer is out. If the body is still arriving, that resets it, and the
 * client can lose the refusal. So the rest of the body is read and dropped, for a while.
 */
export function drainUnreadBodies(server: Server): void {
  server.prependListener('request', (request: IncomingMessage, response: ServerResponse) => {
    if (request.method === 'GET') return;
    const { socket } = request;
    response.prependListener('finish', () => {
      if (request.complete) return;
      request.resume();
      socket.destroySoon = (): void => {
        socket.end(() => setTimeout(() => socket.destroy(), LINGER_MS).unref());
      };
    });
  });
}
