import { CustomFields, DecimalField, IntegerField } from 'tillhouse';

/** Every product shows these in its `customFields`. Only this plugin writes them. */
@CustomFields('product', { public: true, editableBy: 'plugin' })
export class RatingFields {
  @DecimalField({ min: 1, max: 5, nullable: true, example: 4.5, description: 'The mean of the approved reviews.' })
  rating!: number | null;

  @IntegerField({ min: 0, example: 12, description: 'How many reviews are approved.' })
  reviewCount: number = 0;
}
