import { Injectable } from '@nestjs/common';
import { type Html, html } from '#core/common/html.js';
import { API_PREFIX } from '#core/http/location.interceptor.js';
import { MAX_IMAGE_BYTES } from '#modules/catalog/images/images.dto.js';
import { StoreChangesDto, StoreDto } from '#modules/store/store.dto.js';
import { StoreService } from '#modules/store/store.service.js';
import { addressValues, withAddresses } from '#web/kit/address-fields.js';
import { type Field, labelOf } from '#web/kit/field.js';
import type { Controls } from '#web/kit/form.js';
import { type View, WebPage } from '#web/kit/page.js';
import { Visit } from '#web/kit/visit.js';
import { button, columns, fieldCard, muted, paragraph, tabs } from '#web/kit/widgets.js';
import { type Section, sectionsOf } from './store-fields.js';

const HOLDS = { orderHoldSeconds: 'orderHoldHours', transferHoldSeconds: 'transferHoldHours' } as const;
const LOGO: Field = { name: 'file', label: 'New logo', kind: 'file', accept: 'image/*', blank: 'omit' };
const NO_LOGO: Field = { name: 'removeLogo', label: 'Remove the logo', kind: 'checkbox' };

/** All settings are one form: some depend on others, and saving one card must not lose what was typed in the next. */
@Injectable()
export class StorePage {
  constructor(private readonly storeService: StoreService) {}

  @WebPage('/admin/settings', 'store:write', { menu: ['System', 'Settings', 5], uploadBytes: MAX_IMAGE_BYTES })
  async show(visit: Visit): Promise<View> {
    const store = await this.storeService.get(visit.user);
    const { logoUrl } = store;
    const sections = sectionsOf(store);
    const variableOf = ({ name }: Field): string | undefined =>
      store.setByEnvironment?.[name.replace(/Hours$/, 'Seconds')];
    const sectionCard = ({ id, heading, fields }: Section, controls: Controls): Html => {
      const parts = fields.map((field) => {
        const variable = variableOf(field);
        return variable ? paragraph(muted(`${labelOf(field)}: set on the server, by ${variable}.`)) : controls(field);
      });
      return html`<div id="${id}">${fieldCard(heading, parts)}</div>`;
    };
    const logo =
      logoUrl && html`<img class="logo" src="${logoUrl.slice(logoUrl.lastIndexOf(API_PREFIX))}" alt="Your logo" />`;

    const form = visit.form({
      submit: 'Save',
      dto: StoreChangesDto,
      values: { ...holdsInHours(store), ...addressValues('address', store.address) },
      fields: [
        ...sections.flatMap(({ fields }) => fields).filter((field) => !variableOf(field)),
        LOGO,
        logoUrl !== null && NO_LOGO,
      ],
      layout: (controls) =>
        columns(
          sections.map((section) => sectionCard(section, controls)),
          [fieldCard('Logo', logo, controls(LOGO, NO_LOGO))],
        ),
      prepare: (values) => ({ address: null, ...withAddresses(toSettings(values)) }),
      run: async (changes, { expected, values, files: [file] }) => {
        await this.storeService.updateWithLogo(
          changes,
          file?.bytes ?? (values.removeLogo ? null : undefined),
          expected,
        );
        return 'The settings are saved.';
      },
    });
    const jumps = sections.map(({ id, heading }) => ({ label: heading, url: `#${id}`, isCurrent: false }));
    return {
      title: 'Settings',
      actions: button('/admin/setup', 'Setup checklist', 'quiet'),
      body: html`${tabs('Sections', jumps)}${form}`,
    };
  }
}

function holdsInHours(store: StoreDto): object {
  const hours = Object.entries(HOLDS).map(([inSeconds, inHours]) => {
    const seconds = store[inSeconds as keyof typeof HOLDS];
    return [inHours, seconds && seconds / 3600];
  });
  return { ...store, ...(Object.fromEntries(hours) as object) };
}

function toSettings(values: Record<string, unknown>): Record<string, unknown> {
  const entries = Object.entries(values)
    .filter(([name]) => name !== NO_LOGO.name)
    .map(([name, value]): [string, unknown] =>
      name.endsWith('HoldHours')
        ? [name.replace(/Hours$/, 'Seconds'), typeof value === 'number' ? Math.round(value * 3600) : value]
        : [name, value],
    );
  return Object.fromEntries(entries);
}
