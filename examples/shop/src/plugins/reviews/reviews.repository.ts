import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { onConstraint, type Page, Pager } from 'tillhouse';
import { Not, Repository } from 'typeorm';
import { Review, type ReviewStatus } from './review.entity.js';
import type { ReviewQuery } from './reviews.dto.js';
import { AlreadyReviewed } from './reviews.errors.js';

@Injectable()
export class ReviewsRepository {
  constructor(
    @InjectRepository(Review) private readonly reviewRepository: Repository<Review>,
    private readonly pager: Pager,
  ) {}

  find(id: string): Promise<Review | null> {
    return this.reviewRepository.findOneBy({ id });
  }

  writtenBy(userId: string): Promise<Review[]> {
    return this.reviewRepository.findBy({ userId });
  }

  list(query: ReviewQuery, where: { productId?: string; status?: ReviewStatus }): Promise<Page<Review>> {
    return this.pager.page(this.reviewRepository.createQueryBuilder('r').where(where), query, {
      createdAt: 'r.created_at',
    });
  }

  async approvedStars(productId: string): Promise<{ count: number; mean: number | null }> {
    const where = { productId, status: 'approved' } as const;
    return {
      count: await this.reviewRepository.countBy(where),
      mean: await this.reviewRepository.average('stars', where),
    };
  }

  insert(review: Omit<Review, 'id' | 'createdAt'>): Promise<Review> {
    return this.reviewRepository.save(review).catch(onConstraint({ reviews_once_key: () => new AlreadyReviewed() }));
  }

  /** Gives false if the review had that status already, or is gone. */
  async setStatus(id: string, status: ReviewStatus): Promise<boolean> {
    return (await this.reviewRepository.update({ id, status: Not(status) }, { status })).affected === 1;
  }

  async delete(id: string): Promise<void> {
    await this.reviewRepository.delete({ id });
  }
}
