import { ApiSchema, IntersectionType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { BooleanField } from '#core/validation/fields.js';
import { AddressDto } from '#modules/orders/address.dto.js';

const DEFAULT = 'At most one address has it: setting it takes it from the other.';

@ApiSchema({ description: 'An address to keep in the address book.' })
export class NewSavedAddressDto extends AddressDto {
  @BooleanField({ optional: true, default: false, description: `The one to offer first for shipping. ${DEFAULT}` })
  defaultShipping?: boolean;

  @BooleanField({ optional: true, default: false, description: `The one to offer first for billing. ${DEFAULT}` })
  defaultBilling?: boolean;
}

@ApiSchema({ description: 'An entry of the address book.' })
export class SavedAddressDto extends IntersectionType(EditableDto, AddressDto) {
  @BooleanField({ description: 'The one to offer first for shipping.' })
  defaultShipping!: boolean;

  @BooleanField({ description: 'The one to offer first for billing.' })
  defaultBilling!: boolean;
}

export class SavedAddressPageDto extends PageOf(SavedAddressDto) {}

export class SavedAddressQuery extends ListQuery('SavedAddress') {}
