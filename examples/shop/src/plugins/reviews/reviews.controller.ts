import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { AccountClosed, type Caller, CurrentCaller, Endpoint, IdParam } from 'tillhouse';
import { NewReviewDto, ReviewDto, ReviewPageDto, ReviewQuery } from './reviews.dto.js';
import { AlreadyReviewed, NotABuyer } from './reviews.errors.js';
import { ReviewsService } from './reviews.service.js';

@ApiTags('Reviews')
@Controller('products/:id/reviews')
export class ReviewsController {
  constructor(private readonly reviewsService: ReviewsService) {}

  @Get()
  @Endpoint({
    id: 'listReviews',
    summary: "List a product's approved reviews",
    access: 'public',
    returns: ReviewPageDto,
  })
  list(@IdParam() productId: string, @Query() query: ReviewQuery): Promise<ReviewPageDto> {
    return this.reviewsService.listApproved(productId, query);
  }

  @Post()
  @Endpoint({
    id: 'createReview',
    summary: 'Review a product that you have bought',
    access: 'user',
    returns: ReviewDto,
    status: 201,
    errors: [NotABuyer, AlreadyReviewed, AccountClosed],
  })
  create(
    @CurrentCaller() caller: Caller,
    @IdParam() productId: string,
    @Body() review: NewReviewDto,
  ): Promise<ReviewDto> {
    return this.reviewsService.create(caller.id, productId, review);
  }
}
