import type { DefaultEventsMap, Server, Socket } from 'socket.io';
import type { Caller } from '#core/access/caller.js';

export interface Connection {
  /** As it was when last asked. A guest has neither. */
  caller?: Caller;
  askAgain?: () => Promise<Caller | undefined>;
}

export type LiveServer = Server<DefaultEventsMap, DefaultEventsMap, DefaultEventsMap, Connection>;
export type LiveSocket = Socket<DefaultEventsMap, DefaultEventsMap, DefaultEventsMap, Connection>;

export const PRODUCT_ROOM = 'product:';

/** Asks the database who is on these connections now. Ends those that are signed out, and gives the rest. */
export async function recheck(io: LiveServer, which: (caller: Caller) => boolean): Promise<LiveSocket[]> {
  const sockets = [...io.sockets.sockets.values()].filter(({ data }) => data.caller && which(data.caller));
  for (const socket of sockets) {
    socket.data.caller = await socket.data.askAgain?.();
    if (!socket.data.caller) socket.disconnect(true);
  }
  return sockets.filter(({ data }) => data.caller && which(data.caller));
}
