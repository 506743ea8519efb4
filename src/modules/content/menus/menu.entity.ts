import { Column, Entity } from 'typeorm';
import { Editable } from '#core/database/editable.entity.js';
import type { MenuItemDto, MenuName } from './menus.dto.js';

/** A menu that staff have set. One without a row is automatic. */
@Entity('menus')
export class Menu extends Editable {
  @Column({ type: 'text', unique: true })
  name!: MenuName;

  @Column('json')
  items!: MenuItemDto[];
}
