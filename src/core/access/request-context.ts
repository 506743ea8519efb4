import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import ipaddr from 'ipaddr.js';
import { Logger } from '#core/telemetry/logger.js';
import { callerOf } from './caller.js';

/** The user and request that caused the running code. A job has only a request id, and a command has neither. */
export interface Origin {
  actorId: string | null;
  apiKeyId: string | null;
  requestId: string | null;
}

interface ContextValues {
  requestId: string | null;
  request?: Request;
  job?: string;
}

/** Lets a service know the request that it works for, without knowing HTTP. */
@Injectable()
export class RequestContext {
  private readonly storage = new AsyncLocalStorage<ContextValues>();

  constructor(logger: Logger) {
    logger.contextFields = () => {
      const { requestId, job } = this.storage.getStore() ?? {};
      return { requestId, job };
    };
  }

  run<T>(values: ContextValues, work: () => T): T {
    return this.storage.run(values, work);
  }

  get origin(): Origin {
    const { request, requestId = null } = this.storage.getStore() ?? {};
    const caller = request && callerOf(request);
    return { actorId: caller?.id ?? null, apiKeyId: caller?.apiKeyId ?? null, requestId };
  }

  /** The client's IP address, as far as TRUST_PROXY lets it be known. */
  get address(): string | null {
    // Some proxies add the client's port, which changes with each connection.
    const text = this.storage.getStore()?.request?.ip?.replace(/^(?:\[(.+)\]|([\d.]+)):\d+$/, '$1$2');
    return text && ipaddr.isValid(text) ? ipaddr.process(text).toString() : null;
  }

  /** The key that rate limits count a client by: its IPv4 address, or its IPv6 /64, which one customer holds whole. */
  get network(): string {
    const address = this.address ?? 'unknown';
    return address.includes(':') ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(':') : address;
  }

  /** A header of the request. A job or a command has none. */
  header(name: string): string | undefined {
    return this.storage.getStore()?.request?.get(name);
  }

  get userAgent(): string | null {
    return this.storage.getStore()?.request?.headers['user-agent']?.slice(0, 300) ?? null;
  }
}
