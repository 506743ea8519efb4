import { API_PREFIX } from '#core/http/location.interceptor.js';
import type { ImageDto } from '#modules/catalog/images/images.dto.js';
import { SIDES } from '#modules/catalog/images/prepare-image.js';
import { fileAtSide, filesOf, MIDDLE_SIDES } from '#modules/catalog/images/product-image.js';
import type { ProductDto } from '#modules/catalog/products/products.dto.js';

/** An image as an `<img>` needs it. An imported one, which lies on another server, has only a `src`. */
export interface Picture extends Pick<ImageDto, 'id' | 'alt' | 'width' | 'height'> {
  src: string;
  thumbnail: string;
  srcset?: string;
}

const FOLDER = `${API_PREFIX}/images/`;

export function pictureOf({ id, url, thumbnailUrl, alt, width, height }: ImageDto): Picture {
  if (!thumbnailUrl || !width || !height) return { id, alt, width, height, src: url, thumbnail: url };
  const [full, thumbnail] = filesOf(id);
  const longer = Math.max(width, height);
  const smaller = [SIDES.thumbnail, ...MIDDLE_SIDES]
    .filter((side) => side < longer)
    .map(
      (side) =>
        `${FOLDER}${side === SIDES.thumbnail ? thumbnail : fileAtSide(id, side)} ${Math.ceil((width * side) / longer)}w`,
    );
  const srcset = [...smaller, `${FOLDER}${full} ${width}w`].join(', ');
  return { id, alt, width, height, src: FOLDER + full, thumbnail: FOLDER + thumbnail, srcset };
}

/** The variant's own image, or else the product's first. */
export function imageOf({ images, variants }: ProductDto, variantId?: string): ImageDto | undefined {
  const imageId = variants.find(({ id }) => id === variantId)?.imageId;
  return images.find(({ id }) => id === imageId) ?? images[0];
}

/** An upload's address without the host, so that it is the page's own under any name that the store is reached by. */
export function withoutHost(url: string | null): string | null {
  return url?.match(/\/api\/v1\/images\/[\da-f-]{36}-thumb\.webp$/)?.[0] ?? url;
}
