import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import ipaddr from 'ipaddr.js';
import { callerOf } from '../access/caller.js';
import { requestIdOf } from '../logging/request-log.js';

/** Who and what set the running code off. All of it is null in a job or a command. */
export interface Origin {
  actorId: string | null;
  apiKeyId: string | null;
  requestId: string | null;
}

/** Lets a service know the request that it works for, without knowing HTTP. */
@Injectable()
export class RequestContext {
  private readonly storage = new AsyncLocalStorage<{ request: Request; response: Response }>();

  run(request: Request, response: Response, next: () => void): void {
    this.storage.run({ request, response }, next);
  }

  get origin(): Origin {
    const running = this.storage.getStore();
    const caller = running && callerOf(running.request);
    const requestId = running ? requestIdOf(running.response) : null;
    return { actorId: caller?.id ?? null, apiKeyId: caller?.apiKeyId ?? null, requestId };
  }

  /** The client's IP address, as far as TRUST_PROXY lets it be known. */
  get address(): string | null {
    // Some proxies add the client's port, which changes with each connection.
    const text = this.storage.getStore()?.request.ip?.replace(/^(?:\[(.+)\]|([\d.]+)):\d+$/, '$1$2');
    return text && ipaddr.isValid(text) ? ipaddr.process(text).toString() : null;
  }

  /** What limits count as one client. A single IPv6 customer holds a whole /64. */
  get network(): string {
    const address = this.address ?? 'unknown';
    return address.includes(':') ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(':') : address;
  }

  get userAgent(): string | null {
    return this.storage.getStore()?.request.headers['user-agent']?.slice(0, 300) ?? null;
  }
}
