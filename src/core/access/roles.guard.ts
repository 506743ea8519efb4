import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { SignInRequired } from '#core/common/common.errors.js';
import { type Access, ACCESS, API_KEYS, assertAccess, callerOf } from './caller.js';

/** Checks the caller against the route's `access`, and refuses an API key where the route takes none. */
@Injectable()
export class RolesGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean {
    const access = this.reflector.get<Access | undefined>(ACCESS, context.getHandler());
    const caller = callerOf(context.switchToHttp().getRequest<Request>());
    assertAccess(caller, access);
    if (access !== 'public' && caller?.apiKeyId && !this.reflector.get<boolean>(API_KEYS, context.getHandler()))
      throw new SignInRequired();
    return true;
  }
}
