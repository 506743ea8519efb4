import { fault, invalid } from '#core/common/common.errors.js';
import { API_PREFIX } from '#core/http/location.interceptor.js';
import { defineJob } from '#core/messaging/jobs/job.js';
import type { ImageDto } from './images.dto.js';

/** As a product stores it: an imported `url`, or else an upload, whose files are named after the id. */
export interface ProductImage {
  id: string;
  alt: string;
  url?: string;
  /** The `url` that an upload was fetched from. A later import does not add that again. */
  source?: string;
  width?: number;
  height?: number;
}

/** An uploaded image's id, with its owner's. */
export type Upload = { id: string } & ({ productId: string } | { categoryId: string });

/** Deletes an upload's files, unless its product or category has the image. */
export const SweepImage = defineJob<Upload>('images.sweep', { priority: 10 });

export function filesOf(id: string): [full: string, thumbnail: string] {
  return [`${id}.webp`, `${id}-thumb.webp`];
}

/** Sizes between the thumbnail and the full image, as their longer side. Each is made when it is first asked for. */
export const MIDDLE_SIDES = [800, 1400];

export function fileAtSide(id: string, side: number): string {
  return `${id}-${side}.webp`;
}

export function toImageDto({ id, alt, url, width, height }: ProductImage, publicUrl: string): ImageDto {
  const [full, thumbnail] = filesOf(id);
  const base = `${publicUrl}${API_PREFIX}/images/`;
  return {
    id,
    url: url ?? base + full,
    thumbnailUrl: url ? null : base + thumbnail,
    alt,
    width: width ?? null,
    height: height ?? null,
  };
}

/** A variant can only show one of its product's images. */
export function assertOwnImage(images: ProductImage[], imageId: string | null | undefined, field: string): void {
  if (imageId && !images.some(({ id }) => id === imageId))
    throw invalid(fault(field, 'not_found', "is not the id of one of the product's images"));
}
