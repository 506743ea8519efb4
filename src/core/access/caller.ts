import { createParamDecorator } from '@nestjs/common';
import type { Request } from 'express';
import { Forbidden, Unauthenticated } from '#core/common/common.errors.js';

/** From least to most: each role may do all that those before it may. */
export const ROLES = ['user', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** Who may call a route: everyone, or the least role that it takes. */
export type Access = 'public' | Role;
export const ACCESS = Symbol('access');
export const API_KEYS = Symbol('API keys');
/** Marks a route that checks the Authorization header itself, so that JwtGuard skips it. */
export const OWN_TOKEN = Symbol('own token');

/** The signed-in user, read from the database for this request. */
export interface Caller {
  id: string;
  email: string;
  roles: Role[];
  emailVerified: boolean;
  /** Incremented to end all of the user's sign-ins. */
  signInEpoch: number;
  /** One of these two is set. */
  sessionId: string | null;
  apiKeyId: string | null;
}

/** The caller of an endpoint that is declared with `apiKeys: false`. */
export type SignedIn = Caller & { sessionId: string };

export function hasRole(caller: { roles: Role[] } | undefined, role: Role): boolean {
  return caller?.roles.some((held) => ROLES.indexOf(held) >= ROLES.indexOf(role)) ?? false;
}

export function hasAccess(caller: Caller | undefined, access: Access): boolean {
  return access === 'public' || hasRole(caller, access);
}

/** The access check of both routes and pages. One that declares no access is closed to everyone. */
export function assertAccess(caller: Caller | undefined, access: Access | undefined): void {
  if (access !== undefined && hasAccess(caller, access)) return;
  if (!caller) throw new Unauthenticated();
  throw new Forbidden(access ? `This needs the ${access} role.` : 'This route is closed: it declares no access.');
}

export function callerOf(request: Request): Caller | undefined {
  return request.user as Caller | undefined;
}

/** The caller. On a public route it is `undefined` for a guest. */
export const CurrentCaller = createParamDecorator((_: undefined, context) =>
  callerOf(context.switchToHttp().getRequest<Request>()),
);
