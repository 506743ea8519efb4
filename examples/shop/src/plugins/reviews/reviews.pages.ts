import { Injectable } from '@nestjs/common';
import { badge, card, choiceFilter, type Html, html, link, listing, type View, type Visit, WebPage } from 'tillhouse';
import { REVIEW_STATUSES } from './review.entity.js';
import { ModerationQuery, type ReviewDto } from './reviews.dto.js';
import { ReviewsService } from './reviews.service.js';

@Injectable()
export class ReviewPages {
  constructor(private readonly reviewsService: ReviewsService) {}

  @WebPage('/admin/reviews', 'editor', { menu: ['Catalogue', 'Reviews'] })
  async list(visit: Visit): Promise<View> {
    const list = listing(
      visit,
      await this.reviewsService.listForStaff(visit.listQuery(ModerationQuery, ['status'])),
      [
        [
          'Review',
          ({ author, text }) =>
            html`<strong>${author}</strong>
              <p>${text}</p>`,
        ],
        ['Stars', ({ stars }) => stars, 'number'],
        ['Product', ({ productId }) => link(`/admin/products/${productId}`, 'Open')],
        ['Status', ({ status }) => badge(status)],
        [
          'Action',
          (review) => html`${this.button(visit, review, 'approved')}${this.button(visit, review, 'rejected')}`,
        ],
      ],
      'No reviews yet.',
      [choiceFilter('status', REVIEW_STATUSES)],
    );
    return { title: 'Reviews', body: card(undefined, list) };
  }

  private button(visit: Visit, review: ReviewDto, status: 'approved' | 'rejected'): Html | false {
    if (review.status === status) return false;
    return visit.form({
      name: `${status}-${review.id}`,
      submit: status === 'approved' ? 'Approve' : 'Reject',
      quiet: status === 'rejected',
      run: () => this.reviewsService.moderate(review.id, status).then(() => `The review is ${status}.`),
    });
  }
}
