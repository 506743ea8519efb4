import { Column, Entity, Index } from 'typeorm';
import { FileImport } from './file-import.js';
import type { ImportOptions } from './import-options.dto.js';
import type { ImportResult } from './product-imports.dto.js';

@Entity('product_imports')
@Index(['createdAt', 'id'])
export class ProductImport extends FileImport {
  @Column('json')
  options!: ImportOptions;

  @Column('json', { nullable: true })
  result!: ImportResult | null;
}
