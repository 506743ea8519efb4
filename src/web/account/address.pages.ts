import { Injectable } from '@nestjs/common';
import { invalid } from '#core/common/common.errors.js';

import { validate } from '#core/validation/validate.js';
import { NewSavedAddressDto } from '#modules/customers/addresses/addresses.dto.js';
import { AddressesService } from '#modules/customers/addresses/addresses.service.js';
import { type ThemePage, WebPage } from '#web/kit/page.js';
import { AddressForms, type PartialAddress } from '#web/kit/theme/address-forms.js';
import { alertOf } from '#web/kit/theme/theme-field.js';
import { Visit } from '#web/kit/visit.js';

const PATH = '/account/addresses';
const DEFAULTS = ['defaultShipping', 'defaultBilling'] as const;

type Draft = PartialAddress & Partial<Record<(typeof DEFAULTS)[number], boolean>>;

@Injectable()
export class AddressPages {
  constructor(
    private readonly addressesService: AddressesService,
    private readonly addressForms: AddressForms,
  ) {}

  @WebPage(PATH, 'user', { menu: ['Account', 'Addresses', 7] })
  async list(visit: Visit): Promise<ThemePage> {
    const addresses = (await this.addressesService.allOf(visit.user.id)).map((address) => ({
      ...address,
      deleteForm: visit.form({
        name: `delete-${address.id}`,
        submit: 'Delete',
        confirm: 'Orders that have this address keep it.',
        run: () =>
          this.addressesService.delete(visit.user.id, address.id, undefined).then(() => 'The address is deleted.'),
      }),
    }));
    return { template: 'pages/addresses', title: visit.text('Addresses'), data: { addresses } };
  }

  @WebPage(`${PATH}/:id`, 'user')
  async edit(visit: Visit): Promise<ThemePage> {
    const { id: userId } = visit.user;
    const saved = visit.isNew ? undefined : await this.addressesService.get(userId, visit.id());
    visit.action('address', async (typed) => {
      const draft: Draft = {
        ...this.addressForms.read(typed, ''),
        ...Object.fromEntries(DEFAULTS.map((name) => [name, name in typed])),
      };
      // That button only shows the fields of another country.
      if (typed.refresh) return { to: `${visit.request.path}?draft=1`, flowState: { draft } };
      const missing = this.addressForms.missingParts(draft, '');
      if (missing.length > 0) throw invalid(...missing);
      const address = validate(NewSavedAddressDto, draft);
      await (saved
        ? this.addressesService.replace(userId, saved.id, address, undefined)
        : this.addressesService.create(userId, address));
      return { to: PATH, notice: 'The address is saved.' };
    });
    const failure = visit.takeFailure('address');
    const address = (visit.param('draft') ? (visit.flowState as { draft?: Draft }).draft : undefined) ?? saved;
    const fields = this.addressForms.fields(visit, '', address, { failure });
    return {
      template: 'pages/address',
      title: visit.text(saved ? 'Edit the address' : 'New address'),
      data: {
        fields,
        ...Object.fromEntries(DEFAULTS.map((name) => [name, failure ? name in failure.typed : address?.[name]])),
        alert: alertOf(visit, failure, fields),
        hiddenFields: visit.hiddenFields('address', { once: true }),
      },
    };
  }
}
