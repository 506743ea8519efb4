import type { Server } from 'node:http';
import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Settings } from '#core/config/settings.js';

/** Nest waits for every connection to end. This ends each once it is idle, and the rest at the deadline. */
@Injectable()
export class GracefulShutdown implements BeforeApplicationShutdown {
  constructor(
    private readonly httpAdapterHost: HttpAdapterHost,
    private readonly settings: Settings,
  ) {}

  beforeApplicationShutdown(): void {
    const server = this.httpAdapterHost.httpAdapter.getHttpServer() as Server;
    if (!server.listening) return;
    server.prependListener('request', (_, response) => response.setHeader('Connection', 'close'));
    const sweep = setInterval(() => {
      server.closeIdleConnections();
    }, 50);
    const deadline = setTimeout(() => {
      server.closeAllConnections();
    }, this.settings.SHUTDOWN_TIMEOUT_SECONDS * 1000);
    server.once('close', () => {
      clearInterval(sweep);
      clearTimeout(deadline);
    });
  }
}
