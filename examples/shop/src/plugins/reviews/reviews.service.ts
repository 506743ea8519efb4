import { Injectable } from '@nestjs/common';
import {
  AccountClosed,
  type DomainEvent,
  Events,
  found,
  Mail,
  mapPage,
  Orders,
  type Page,
  Products,
  Subscribe,
  UnitOfWork,
  UserClosed,
  Users,
} from 'tillhouse';
import { RatingFields } from './rating.fields.js';
import type { Review } from './review.entity.js';
import type { ModerationQuery, NewReviewDto, ReviewDto, ReviewQuery } from './reviews.dto.js';
import { NotABuyer } from './reviews.errors.js';
import { ReviewCreated } from './reviews.events.js';
import { ReviewsRepository } from './reviews.repository.js';

@Injectable()
export class ReviewsService {
  constructor(
    private readonly reviewsRepository: ReviewsRepository,
    private readonly products: Products,
    private readonly orders: Orders,
    private readonly users: Users,
    private readonly mail: Mail,
    private readonly events: Events,
    private readonly unitOfWork: UnitOfWork,
  ) {}

  async listApproved(productId: string, query: ReviewQuery): Promise<Page<ReviewDto>> {
    await this.products.get(productId, 'public');
    return mapPage(await this.reviewsRepository.list(query, { productId, status: 'approved' }), toDto);
  }

  async listForStaff(query: ModerationQuery): Promise<Page<ReviewDto>> {
    return mapPage(await this.reviewsRepository.list(query, query.status ? { status: query.status } : {}), toDto);
  }

  create(userId: string, productId: string, given: NewReviewDto): Promise<ReviewDto> {
    return this.unitOfWork.run(async () => {
      // With the account locked, no review can be added after `erase` has run.
      if ((await this.users.lock(userId)).closedAt) throw new AccountClosed();
      await this.products.get(productId, 'public');
      if (!(await this.orders.hasBought(userId, productId))) throw new NotABuyer();
      const review = await this.reviewsRepository.insert({ ...given, productId, userId, status: 'pending' });
      this.events.publish(ReviewCreated, { id: review.id });
      return toDto(review);
    });
  }

  moderate(id: string, status: 'approved' | 'rejected'): Promise<void> {
    return this.unitOfWork.run(async () => {
      const { productId, userId } = found(await this.reviewsRepository.find(id), 'review');
      const { name } = await this.products.lock(productId);
      if (!(await this.reviewsRepository.setStatus(id, status))) return;
      await this.updateRating(productId);
      if (status === 'approved')
        await this.mail.send(
          { userId },
          { subject: 'Your review is published', blocks: [`Thank you for reviewing ${name}.`] },
        );
    });
  }

  @Subscribe('reviews.erase', UserClosed)
  async erase({ data }: DomainEvent): Promise<void> {
    for (const { id, productId } of await this.reviewsRepository.writtenBy(data.id)) {
      await this.unitOfWork.run(async () => {
        await this.products.lock(productId);
        await this.reviewsRepository.delete(id);
        await this.updateRating(productId);
      });
    }
  }

  /** Call it with the product locked, or two approvals at once would each miss the other's review. */
  private async updateRating(productId: string): Promise<void> {
    const { count, mean } = await this.reviewsRepository.approvedStars(productId);
    const rating = mean === null ? null : Math.round(mean * 10) / 10;
    await this.products.setCustomFields(productId, RatingFields, { rating, reviewCount: count });
  }
}

function toDto({ id, productId, author, stars, text, status, createdAt }: Review): ReviewDto {
  return { id, productId, author, stars, text, status, createdAt };
}
