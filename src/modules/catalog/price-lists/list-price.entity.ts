import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Variant } from '../variants/variant.entity.js';
import { PriceList } from './price-list.entity.js';

@Entity('list_prices')
export class ListPrice {
  @PrimaryColumn('uuid')
  @ForeignKey(() => PriceList, { onDelete: 'CASCADE' })
  priceListId!: string;

  @Index()
  @PrimaryColumn('uuid')
  @ForeignKey(() => Variant, { onDelete: 'CASCADE' })
  variantId!: string;

  @PrimaryColumn('integer')
  minQuantity!: number;

  @Column('bigint')
  price!: number;
}
