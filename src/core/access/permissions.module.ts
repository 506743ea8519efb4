import { Global, Module } from '@nestjs/common';
import { PermissionRegistry } from './permission-registry.js';

@Global()
@Module({ providers: [PermissionRegistry], exports: [PermissionRegistry] })
export class PermissionsModule {}
