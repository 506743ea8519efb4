import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { Forbidden, SignInRequired, Unauthenticated } from '#core/common/common.errors.js';
import { type Access, ACCESS, API_KEYS, callerOf, hasRole } from './caller.js';

/** Holds the caller to the route's `access`. A route that declares none is closed to everyone. */
@Injectable()
export class RolesGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean {
    const access = this.reflector.get<Access | undefined>(ACCESS, context.getHandler());
    if (access === 'public') return true;

    const caller = callerOf(context.switchToHttp().getRequest<Request>());
    if (!caller) throw new Unauthenticated();
    if (access === undefined) throw new Forbidden('This route is closed: it declares no access.');
    if (!hasRole(caller, access)) throw new Forbidden(`This needs the ${access} role.`);
    if (caller.apiKeyId && !this.reflector.get<boolean>(API_KEYS, context.getHandler())) throw new SignInRequired();
    return true;
  }
}
