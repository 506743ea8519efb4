import type { Server as HttpServer } from 'node:http';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { type ServerOptions, Server } from 'socket.io';
import { InvalidToken, ServiceUnavailable } from '#core/common/common.errors.js';
import { UUID } from '#core/common/slug.js';
import { Settings } from '#core/config/settings.js';
import { Broadcast, type Listener } from '#core/messaging/events/broadcast.js';
import { errorFields, Logger } from '#core/telemetry/logger.js';
import { CallersService } from '#modules/auth/callers.service.js';
import { type LiveServer, type LiveSocket, PRODUCT_ROOM } from './connections.js';
import { type Notice, NOTICES } from './notice.js';
import { RelayService } from './relay.service.js';

const MAX_WATCHED = 100;

/** The Socket.IO server. docs/integrating.md has its protocol. */
@Injectable()
export class LiveGateway implements OnApplicationBootstrap, OnModuleDestroy {
  private io?: LiveServer;
  private listener?: Listener<Notice>;
  /** Notices are relayed one by one, so that an older stock figure never follows a newer. */
  private relaying = Promise.resolve();

  constructor(
    private readonly broadcast: Broadcast,
    private readonly relayService: RelayService,
    private readonly callersService: CallersService,
    private readonly httpAdapterHost: HttpAdapterHost,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    const options: Partial<ServerOptions> = {
      cors: { origin: this.settings.CORS_ORIGINS },
      serveClient: false,
      maxHttpBufferSize: 16_384,
      // With several processes, the requests of one polling client would reach different ones.
      transports: this.settings.WEB_CONCURRENCY > 1 ? ['websocket'] : ['polling', 'websocket'],
    };
    const io: LiveServer = (this.io = new Server(
      this.httpAdapterHost.httpAdapter.getHttpServer() as HttpServer,
      options,
    ));
    io.use((socket, next) => {
      this.admit(io, socket).then(
        (admitted) => {
          next(admitted ? undefined : new Error(InvalidToken.code));
        },
        () => {
          next(new Error(ServiceUnavailable.code));
        },
      );
    });
    io.on('connection', (socket) => {
      // One at a time, so that one connection cannot fill the pool.
      let watching = Promise.resolve();
      socket.on('watch', (id: unknown, answer: unknown) => {
        watching = watching.then(async () => {
          const outcome = await this.watch(socket, id).catch(() => ({ error: ServiceUnavailable.code }));
          if (typeof answer === 'function') (answer as (outcome: object) => void)(outcome);
        });
      });
      socket.on('unwatch', (id: unknown) => {
        watching = watching.then(() =>
          typeof id === 'string' ? socket.leave(PRODUCT_ROOM + id.toLowerCase()) : undefined,
        );
      });
    });
  }

  async onModuleDestroy(): Promise<void> {
    this.io?.engine.close();
    await this.relaying;
  }

  private async admit(io: LiveServer, socket: LiveSocket): Promise<boolean> {
    this.listener ??= {
      onMessage: (notice) => {
        this.onMessage(io, notice);
      },
      // Clients then connect again, and so know that they may have missed something.
      onDisconnect: () => {
        for (const other of io.sockets.sockets.values()) other.conn.close();
      },
    };
    await this.broadcast.listen(NOTICES, this.listener);
    const token: unknown = socket.handshake.auth.token ?? socket.handshake.headers.authorization;
    if (token === undefined) return true;
    socket.data.reloadCaller = await this.callersService.callerLoaderFor(
      typeof token === 'string' ? token.replace(/^Bearer +/i, '') : '',
    );
    socket.data.caller = await socket.data.reloadCaller();
    return socket.data.caller !== undefined;
  }

  private async watch(socket: LiveSocket, id: unknown): Promise<object> {
    if (typeof id !== 'string' || !UUID.test(id)) return { error: 'not_found' };
    // Every socket is in a room of its own too.
    if (socket.rooms.size > MAX_WATCHED) return { error: 'too_many' };
    const room = PRODUCT_ROOM + id.toLowerCase();
    await socket.join(room);
    const message = await this.relayService.stockOf(id.toLowerCase());
    if (!message) await socket.leave(room);
    return message ?? { error: 'not_found' };
  }

  private onMessage(io: LiveServer, notice: Notice): void {
    if (io.sockets.sockets.size === 0) return;
    this.relaying = this.relaying
      .then(() => this.relayService.relay(io, notice))
      .catch((error: unknown) => {
        this.logger.warn('a live event was dropped', { type: notice.type, ...errorFields(error) });
      });
  }
}
