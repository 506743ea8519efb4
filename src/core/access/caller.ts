import { createParamDecorator } from '@nestjs/common';
import type { Request } from 'express';
import { Forbidden, Unauthenticated } from '#core/common/common.errors.js';
import { SecondFactorSetupRequired } from './access.errors.js';
import { EDITOR_PERMISSIONS, isPermission, type Permission } from './permissions.js';

/** The built-in roles, from least to most: each may do all that those before it may. */
export const ROLES = ['user', 'editor', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** Who may call a route: everyone, whoever holds a permission, `staff` for any permission, or the least built-in role. */
export type Access = 'public' | 'staff' | Role | Permission;
export const ACCESS = Symbol('access');
export const API_KEYS = Symbol('API keys');
/** Marks a route that checks the Authorization header itself, so that JwtGuard skips it. */
export const OWN_TOKEN = Symbol('own token');

/** What someone may do. Ask `hasPermission`, since the built-in roles hold permissions too. */
export interface Rights {
  roles: Role[];
  /** Those held beside the built-in roles' own. */
  permissions?: Permission[];
}

/** The signed-in user, read from the database for this request. */
export interface Caller extends Rights {
  id: string;
  email: string;
  emailVerified: boolean;
  /** One person has proved both the mailbox and the account, so guests' orders under `email` are theirs. */
  emailClaimed?: boolean;
  /** A member of staff who has only a customer's rights, until they set up the second factor that the store demands. */
  needsSecondFactor?: boolean;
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

/** Whether the caller holds a permission, by a built-in role or one of the store's. A guest holds none. */
export function hasPermission(caller: Rights | undefined, permission: Permission): boolean {
  if (hasRole(caller, 'admin') || caller?.permissions?.includes(permission)) return true;
  return hasRole(caller, 'editor') && EDITOR_PERMISSIONS.includes(permission);
}

export function isStaff(caller: Rights | undefined): boolean {
  return hasRole(caller, 'editor') || Boolean(caller?.permissions?.length);
}

/** Whether `caller` holds all of `rights`. No set of permissions stands in for a built-in role, which plugins may ask for. */
export function holdsAll(caller: Rights, { roles, permissions = [] }: Rights): boolean {
  return roles.every((role) => hasRole(caller, role)) && permissions.every((one) => hasPermission(caller, one));
}

export function hasAccess(caller: Caller | undefined, access: Access): boolean {
  if (access === 'public') return true;
  if (access === 'staff') return isStaff(caller);
  return isRole(access) ? hasRole(caller, access) : hasPermission(caller, access);
}

function isRole(access: Access): access is Role {
  return (ROLES as readonly Access[]).includes(access);
}

/** The access check of both routes and pages. One that declares no access is closed to everyone. */
export function assertAccess(caller: Caller | undefined, access: Access | undefined): void {
  if (access !== undefined && hasAccess(caller, access)) return;
  if (!caller) throw new Unauthenticated();
  if (!access) throw new Forbidden('This route is closed: it declares no access.');
  if (caller.needsSecondFactor) throw new SecondFactorSetupRequired();
  if (access === 'staff') throw new Forbidden('This is for staff.');
  throw new Forbidden(`This needs the ${access} ${isPermission(access) ? 'permission' : 'role'}.`);
}

export function callerOf(request: Request): Caller | undefined {
  return request.user as Caller | undefined;
}

/** The caller. On a public route it is `undefined` for a guest. */
export const CurrentCaller = createParamDecorator((_: undefined, context) =>
  callerOf(context.switchToHttp().getRequest<Request>()),
);
