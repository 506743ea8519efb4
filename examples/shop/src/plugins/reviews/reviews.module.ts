import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { RatingFields } from './rating.fields.js';
import { Review } from './review.entity.js';
import { ReviewsController } from './reviews.controller.js';
import { ReviewCreated } from './reviews.events.js';
import { ReviewPages } from './reviews.pages.js';
import { ReviewsRepository } from './reviews.repository.js';
import { ReviewsService } from './reviews.service.js';

/** Buyers review products, staff moderate the reviews, and each product shows its rating. */
@Module({
  imports: [TypeOrmModule.forFeature([Review])],
  controllers: [ReviewsController],
  providers: [ReviewsService, ReviewsRepository, ReviewPages, RatingFields, ReviewCreated],
})
export class ReviewsModule {}
