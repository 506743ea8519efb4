import { Body, Controller, Delete, Get, Put } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import { found, NotFound } from '#core/common/common.errors.js';
import { Endpoint } from '#core/http/endpoint.decorator.js';
import { parameter } from '#core/http/params.js';
import { MENU_NAMES, MenuDto, MenuItemsDto, type MenuName } from './menus.dto.js';
import { MenusService } from './menus.service.js';

function MenuNameParam(): ParameterDecorator {
  return parameter(
    ({ params }) =>
      found(
        MENU_NAMES.find((name) => name === params.name),
        'menu',
      ),
    ApiParam({ name: 'name', type: String, example: 'main', description: '`main` or `footer`.' }),
    [NotFound],
  );
}

@ApiTags('Pages and menus')
@Controller('menus')
export class MenusController {
  constructor(private readonly menusService: MenusService) {}

  @Get(':name')
  @Endpoint({ id: 'getMenu', summary: 'Read a menu', access: 'public', returns: MenuDto })
  get(@MenuNameParam() name: MenuName): Promise<MenuDto> {
    return this.menusService.get(name);
  }

  @Put(':name')
  @Endpoint({ id: 'setMenu', summary: "Set a menu's links", access: 'content:write', returns: MenuDto })
  set(@MenuNameParam() name: MenuName, @Body() { items }: MenuItemsDto): Promise<MenuDto> {
    return this.menusService.set(name, items);
  }

  @Delete(':name')
  @Endpoint({ id: 'resetMenu', summary: 'Make a menu automatic again', access: 'content:write' })
  reset(@MenuNameParam() name: MenuName): Promise<void> {
    return this.menusService.reset(name);
  }
}
