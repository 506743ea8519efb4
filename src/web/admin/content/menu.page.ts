import { Injectable } from '@nestjs/common';
import { ValidationFailed } from '#core/common/common.errors.js';
import { DomainError } from '#core/common/domain-error.js';
import { type Html, html } from '#core/common/html.js';
import { validate } from '#core/validation/validate.js';
import { type MenuDto, type MenuItemDto, MenuItemsDto, MenuLinkDto } from '#modules/content/menus/menus.dto.js';
import { MenusService } from '#modules/content/menus/menus.service.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { card, muted, paragraph } from '#web/kit/widgets.js';

const FOLLOWS = { main: 'your categories and the blog', footer: 'your published pages' };

@Injectable()
export class MenuPage {
  constructor(private readonly menusService: MenusService) {}

  @WebPage('/admin/menus', 'content:write', { menu: ['Online shop', 'Menus', 20] })
  async show(visit: Visit): Promise<View> {
    const { menus } = await this.menusService.navigation();
    return {
      title: 'Menus',
      body: html`${this.card(visit, 'Header', menus.main)}${this.card(visit, 'Footer', menus.footer)}`,
    };
  }

  private card(visit: Visit, place: string, { name, items, automatic }: MenuDto): Html {
    const lineOf = ({ label, url }: MenuLinkDto): string => `${label}: ${url}`;
    const lines = items.flatMap((item) => [lineOf(item), ...(item.items ?? []).map((below) => `- ${lineOf(below)}`)]);
    const save = visit.form({
      submit: `Save the ${place.toLowerCase()}`,
      dto: MenuItemsDto,
      values: { items: lines.join('\n') },
      fields: [
        {
          ...{ name: 'items', label: `${place} links`, kind: 'textarea', blank: 'empty' },
          hint: 'One on each line, such as "About us: /pages/about-us". A line that starts with "-" goes below the one before.',
        },
      ],
      prepare: (values) => ({ items: itemsIn(String(values.items)) }),
      run: (menu) => this.menusService.set(name, menu.items).then(() => 'The menu is saved.'),
    });
    const reset =
      !automatic &&
      visit.form({
        name: `reset-${name}`,
        submit: 'Make it automatic',
        confirm: `It will follow ${FOLLOWS[name]} again, in place of these links.`,
        run: () => this.menusService.reset(name).then(() => 'The menu is automatic again.'),
      });
    return card(
      place,
      automatic && paragraph(muted(`It follows ${FOLLOWS[name]}, until you save it here.`)),
      save,
      reset,
    );
  }
}

function itemsIn(text: string): MenuItemDto[] {
  const items: MenuItemDto[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue;
    const [, dash, label, url] = /^(-\s*)?(.+):\s+(\S+)$/.exec(line.trim()) ?? [];
    const [link, above] = [linkOf({ label, url }, index + 1), items.at(-1)];
    if (dash && above) (above.items ??= []).push(link);
    else items.push(link);
  }
  return items;
}

function linkOf(parts: object, line: number): MenuLinkDto {
  try {
    return validate(MenuLinkDto, parts);
  } catch (error) {
    if (!(error instanceof DomainError)) throw error;
    throw ValidationFailed.at(
      'items',
      `Line ${line} needs a label, a colon, and an address that starts with / or https://.`,
    );
  }
}
