import { PickType } from '@nestjs/swagger';
import { EnumField, IdField, IntegerField, ListQuery, PageOf, ProseField, TextField, TimeField } from 'tillhouse';
import { REVIEW_STATUSES, type ReviewStatus } from './review.entity.js';

export class ReviewDto {
  @IdField()
  id!: string;

  @IdField()
  productId!: string;

  @TextField({ max: 100, example: 'A tea drinker', description: 'The name to show with the review.' })
  author!: string;

  @IntegerField({ min: 1, max: 5, example: 5 })
  stars!: number;

  @ProseField({ max: 5000, example: 'Keeps the tea warm.' })
  text!: string;

  @EnumField(REVIEW_STATUSES, { description: 'The public sees a review once staff have approved it.' })
  status!: ReviewStatus;

  @TimeField()
  createdAt!: Date;
}

export class ReviewPageDto extends PageOf(ReviewDto) {}

export class NewReviewDto extends PickType(ReviewDto, ['author', 'stars', 'text']) {}

export class ReviewQuery extends ListQuery('Review') {}

export class ModerationQuery extends ReviewQuery {
  @EnumField(REVIEW_STATUSES, { optional: true })
  status?: ReviewStatus;
}
