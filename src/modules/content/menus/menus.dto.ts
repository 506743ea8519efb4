import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { nameEnum } from '#core/validation/enums.js';
import { rule } from '#core/validation/field.js';
import { BooleanField, EnumField, ListField, TextField } from '#core/validation/fields.js';

export const MENU_NAMES = ['main', 'footer'] as const;
export type MenuName = (typeof MENU_NAMES)[number];
nameEnum(MENU_NAMES, 'MenuName', 'Where a menu is shown: `main` in the header, and `footer` below each page.');

export const MAX_MENU_ITEMS = 100;

@ApiSchema({ description: 'A link in a menu.' })
export class MenuLinkDto {
  @TextField({ max: 300, example: 'Kitchen' })
  label!: string;

  @rule(
    'invalid_format',
    'must be a path such as /pages/about-us, or start with https://, http://, mailto: or tel:',
    (url: string) => /^(\/(?![/\\])|https?:\/\/\S|mailto:\S|tel:\S)\S*$/i.test(url),
  )
  @TextField({ max: 2000, example: '/categories/kitchen', description: 'A path in the shop, or a whole address.' })
  url!: string;
}

@ApiSchema({ description: 'A link in a menu, with the links below it.' })
export class MenuItemDto extends MenuLinkDto {
  @ListField(MenuLinkDto, { max: MAX_MENU_ITEMS, optional: true })
  items?: MenuLinkDto[];
}

@ApiSchema({ description: 'The links that a menu is to have.' })
export class MenuItemsDto {
  @ListField(MenuItemDto, { max: MAX_MENU_ITEMS })
  items!: MenuItemDto[];
}

class MenuStateDto {
  @EnumField(MENU_NAMES)
  name!: MenuName;

  @BooleanField({
    description: 'Until staff set it, `main` follows the categories and the blog, and `footer` the published pages.',
  })
  automatic!: boolean;
}

@ApiSchema({ description: "The links of the shop's header or footer." })
export class MenuDto extends IntersectionType(MenuStateDto, PickType(MenuItemsDto, ['items'])) {}
