import type { DefaultEventsMap, Server, Socket } from 'socket.io';
import type { Caller } from '#core/access/caller.js';

export interface Connection {
  /** The caller as of the last check. A guest has neither this nor `reloadCaller`. */
  caller?: Caller;
  reloadCaller?: () => Promise<Caller | undefined>;
}

export type LiveServer = Server<DefaultEventsMap, DefaultEventsMap, DefaultEventsMap, Connection>;
export type LiveSocket = Socket<DefaultEventsMap, DefaultEventsMap, DefaultEventsMap, Connection>;

export const PRODUCT_ROOM = 'product:';

/** Reloads the callers of the matching sockets, disconnects those signed out, and returns those that still match. */
export async function reloadCallers(io: LiveServer, matches: (caller: Caller) => boolean): Promise<LiveSocket[]> {
  const sockets = [...io.sockets.sockets.values()].filter(
    // The store may have stopped demanding a second factor, which gives staff their rights back.
    ({ data }) => data.caller && (matches(data.caller) || data.caller.needsSecondFactor),
  );
  for (const socket of sockets) {
    socket.data.caller = await socket.data.reloadCaller?.();
    if (!socket.data.caller) socket.disconnect(true);
  }
  return sockets.filter(({ data }) => data.caller && matches(data.caller));
}
