import type { Type } from '@nestjs/common';
import { Product } from '#modules/catalog/products/product.entity.js';
import { Variant } from '#modules/catalog/variants/variant.entity.js';
import { Order } from '#modules/orders/order.entity.js';
import { User } from '#modules/users/user.entity.js';

// Each is typed by its id alone, so that the other columns are free to change.

/** For a foreign key to products: `@ForeignKey(() => ProductEntity, { onDelete: 'CASCADE' })`. */
export const ProductEntity: Type<{ id: string }> = Product;
/** For a foreign key to variants, which are deleted with their product. */
export const VariantEntity: Type<{ id: string }> = Variant;
/** For a foreign key to orders, which are never deleted. */
export const OrderEntity: Type<{ id: string }> = Order;
/** For a foreign key to users. A closed account keeps its row, so erase your data on `UserClosed`. */
export const UserEntity: Type<{ id: string }> = User;
