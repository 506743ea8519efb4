import { Injectable, type OnModuleInit, type ValueProvider } from '@nestjs/common';
import { MetadataScanner, ModulesContainer } from '@nestjs/core';
import { type Access, ACCESS } from './caller.js';
import { isPermission, type Permission, PERMISSIONS } from './permissions.js';

export class PermissionDefinition {
  constructor(
    readonly name: Permission,
    readonly description: string,
  ) {}
}

/**
 * Adds a permission that roles and API keys can hold. Admins hold it from the start. List it among a module's
 * `providers`, and name it as the `access` of routes, pages and panels.
 *
 * @example
 * ```ts
 * @Module({ providers: [definePermission('reviews:write', 'Approve and delete reviews.')] })
 * export class ReviewsModule {}
 * ```
 */
export function definePermission(name: Permission, description: string): ValueProvider {
  if (!isPermission(name)) throw new Error(`The permission ${String(name)} must read like reviews:write.`);
  if (name in PERMISSIONS) throw new Error(`The permission ${name} is one of the store's own.`);
  return { provide: Symbol(name), useValue: new PermissionDefinition(name, description) };
}

/** The permissions of this store: its own, and those of its plugins. */
@Injectable()
export class PermissionRegistry implements OnModuleInit {
  private definitions?: PermissionDefinition[];

  constructor(private readonly modulesContainer: ModulesContainer) {}

  get all(): PermissionDefinition[] {
    return (this.definitions ??= this.discover());
  }

  has(name: string): boolean {
    return this.all.some((permission) => permission.name === name);
  }

  /** Stops the start when `user`, a route or a page, names a permission that no role could be given. */
  assertDefined(access: Access | undefined, user: string): void {
    if (access?.includes(':') && !this.has(access))
      throw new Error(`${user} needs the permission ${access}. Add definePermission() for it to a module's providers.`);
  }

  onModuleInit(): void {
    const scanner = new MetadataScanner();
    for (const { metatype } of [...this.modulesContainer.values()].flatMap((one) => [...one.controllers.values()])) {
      const methods = metatype?.prototype as Record<string, object>;
      for (const name of scanner.getAllMethodNames(methods)) {
        const access = Reflect.getMetadata(ACCESS, methods[name] ?? {}) as Access | undefined;
        this.assertDefined(access, `${metatype?.name}.${name}`);
      }
    }
  }

  private discover(): PermissionDefinition[] {
    const descriptions = new Map<string, string>(Object.entries(PERMISSIONS));
    for (const { providers } of this.modulesContainer.values())
      for (const { instance } of providers.values())
        if (instance instanceof PermissionDefinition) descriptions.set(instance.name, instance.description);
    return [...descriptions].map(([name, description]) => new PermissionDefinition(name as Permission, description));
  }
}
