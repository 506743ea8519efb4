import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OldSlug } from './old-slug.entity.js';
import { OldSlugs } from './old-slugs.js';

@Module({
  imports: [TypeOrmModule.forFeature([OldSlug])],
  providers: [OldSlugs],
  exports: [OldSlugs],
})
export class OldSlugsModule {}
