import { ApiSchema, IntersectionType, PickType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { BooleanField, ChangesOf, TextField } from '#core/validation/fields.js';
import { DISCOUNT_OPTIONS, DiscountTermsDto } from '../discounts/discounts.dto.js';

@ApiSchema({ description: 'A discount that needs no code. Every cart that meets its conditions gets it.' })
export class PromotionDto extends DiscountTermsDto {
  @TextField({ max: 200, example: 'Spring sale', description: "Shoppers see it in each line's `adjustments`." })
  name!: string;

  @BooleanField({ description: 'With `false`, a cart that has a code does not get it. By default `true`.' })
  combinesWithCodes!: boolean;
}

export class PromotionPageDto extends PageOf(PromotionDto) {}

@ApiSchema({ description: 'A promotion to create.' })
export class NewPromotionDto extends IntersectionType(
  PickType(PromotionDto, ['name']),
  ChangesOf(PickType(PromotionDto, [...DISCOUNT_OPTIONS, 'combinesWithCodes'])),
) {}

@ApiSchema({ description: 'The fields of a promotion to change.' })
export class PromotionChangesDto extends ChangesOf(NewPromotionDto) {}

export class PromotionQuery extends ListQuery('Promotion') {
  @TextField({ max: 200, optional: true, description: 'A part of the name.' })
  q?: string;
}
