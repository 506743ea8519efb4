import { ApiSchema } from '@nestjs/swagger';
import { EXAMPLE_ID } from '#core/common/ids.js';
import { UploadDto } from '#core/http/upload.interceptor.js';
import { IdField, IntegerField, RawTextField } from '#core/validation/fields.js';

export const MAX_IMAGES = 250;
export const MAX_IMAGE_BYTES = 20 * 2 ** 20;
export const MAX_ALT = 1000;
export const MAX_IMAGE_URL = 2000;

const EXAMPLE_URL = `https://shop.example.com/api/v1/images/${EXAMPLE_ID}`;
const ALT = { max: MAX_ALT, example: 'The blue mug, from the side', description: 'For those who cannot see it.' };

@ApiSchema({ description: 'A picture of a product or a category.' })
export class ImageDto {
  @IdField()
  id!: string;

  @RawTextField({ max: MAX_IMAGE_URL, example: `${EXAMPLE_URL}.webp` })
  url!: string;

  @RawTextField({
    max: MAX_IMAGE_URL,
    nullable: true,
    example: `${EXAMPLE_URL}-thumb.webp`,
    description: '`null` for an imported address, as are the sizes.',
  })
  thumbnailUrl!: string | null;

  @RawTextField(ALT)
  alt!: string;

  @IntegerField({ nullable: true, example: 1600 })
  width!: number | null;

  @IntegerField({ nullable: true, example: 1200 })
  height!: number | null;
}

@ApiSchema({ description: 'A picture for a product or a category, as a multipart form.' })
export class ImageUploadDto extends UploadDto {
  @RawTextField({ ...ALT, optional: true })
  alt?: string;
}

@ApiSchema({ description: 'A new alternative text or position for an image.' })
export class ImageChangesDto {
  @RawTextField({ ...ALT, optional: true })
  alt?: string;

  @IntegerField({ min: 0, max: MAX_IMAGES, optional: true, example: 0, description: 'Its new place. 0 is first.' })
  position?: number;
}
