import { Column, Entity } from 'typeorm';
import type { Permission } from '#core/access/permissions.js';
import { Editable } from '#core/database/editable.entity.js';

/** A named set of permissions. Its holders have its id in `roleIds`. */
@Entity('staff_roles')
export class StaffRole extends Editable {
  @Column('text', { unique: true })
  name!: string;

  @Column('text', { array: true })
  permissions!: Permission[];
}
