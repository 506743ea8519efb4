import { ApiSchema, OmitType } from '@nestjs/swagger';
import { ListQuery } from '#core/database/paging/list-query.dto.js';
import { PageOf } from '#core/database/paging/page.dto.js';
import { nameEnum } from '#core/validation/enums.js';
import { EnumField, IdField, IntegerField, ListField, RawTextField, TimeField } from '#core/validation/fields.js';
import { MAX_IMAGE_URL } from '#modules/catalog/images/images.dto.js';

const STATUSES = nameEnum(
  ['running', 'finished'],
  'ImageFetchStatus',
  'Whether a fetch of pictures has any left to try.',
);

@ApiSchema({ description: 'A picture that could not be fetched. Its product still shows it from that address.' })
export class ImageFetchFailureDto {
  @IdField()
  productId!: string;

  @RawTextField({ max: MAX_IMAGE_URL, example: 'https://example.com/mug.jpg' })
  url!: string;

  @RawTextField({ max: 300, example: 'The server answered 404.' })
  reason!: string;

  @IntegerField({ example: 1 })
  tries!: number;
}

@ApiSchema({ description: 'A run that copies imported pictures from their old addresses into the store.' })
export class ImageFetchDto {
  @IdField()
  id!: string;

  @EnumField(STATUSES, { example: 'finished' })
  status!: (typeof STATUSES)[number];

  @IntegerField({ min: 0, max: 100, example: 100, description: 'In percent.' })
  progress!: number;

  @IntegerField({ example: 120 })
  total!: number;

  @IntegerField({ example: 119 })
  fetched!: number;

  @IntegerField({ example: 1 })
  failed!: number;

  @ListField(ImageFetchFailureDto, { description: 'The first 1,000.' })
  failures!: ImageFetchFailureDto[];

  @TimeField()
  createdAt!: Date;
}

@ApiSchema({ description: 'A fetch of pictures as a list shows it, without its `failures`.' })
export class ImageFetchBriefDto extends OmitType(ImageFetchDto, ['failures']) {}

export class ImageFetchPageDto extends PageOf(ImageFetchBriefDto) {}

export class ImageFetchQuery extends ListQuery('ImageFetch') {}
