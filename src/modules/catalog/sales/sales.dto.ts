import { ApiSchema } from '@nestjs/swagger';
import { IntegerField, ListField } from '#core/validation/fields.js';
import { ProductDto } from '../products/products.dto.js';

export class RelatedProductQuery {
  @IntegerField({ min: 1, max: 24, optional: true, default: 8, description: 'The most products to give.' })
  limit: number = 8;
}

@ApiSchema({ description: 'Products to show beside another.' })
export class RelatedProductsDto {
  @ListField(ProductDto)
  items!: ProductDto[];
}
