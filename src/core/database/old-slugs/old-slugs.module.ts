import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { OldSlug } from './old-slug.entity.js';
import { OldSlugsRepository } from './old-slugs.repository.js';

@Module({
  imports: [TypeOrmModule.forFeature([OldSlug])],
  providers: [OldSlugsRepository],
  exports: [OldSlugsRepository],
})
export class OldSlugsModule {}
