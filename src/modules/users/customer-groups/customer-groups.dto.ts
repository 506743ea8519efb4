import { ApiSchema, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { EditableDto } from '#core/http/editable.dto.js';
import { ChangesOf, TextField } from '#core/validation/fields.js';

@ApiSchema({ description: 'A group of customers with accounts, such as resellers.' })
export class CustomerGroupDto extends EditableDto {
  @TextField({ max: 100, example: 'Wholesale' })
  name!: string;
}

export class CustomerGroupPageDto extends PageOf(CustomerGroupDto) {}

@ApiSchema({ description: 'A customer group to create.' })
export class NewCustomerGroupDto extends PickType(CustomerGroupDto, ['name']) {}

@ApiSchema({ description: 'The fields of a customer group to change.' })
export class CustomerGroupChangesDto extends ChangesOf(NewCustomerGroupDto) {}

export class CustomerGroupQuery extends ListQuery('CustomerGroup', 'name') {}
