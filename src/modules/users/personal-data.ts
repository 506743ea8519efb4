import { SetMetadata } from '@nestjs/common';

export const PERSONAL_DATA = Symbol('personal data');

export interface PersonalDataPart {
  name: string;
  run: (userId: string) => Promise<unknown>;
}

/**
 * Adds a part called `name` to the file in which a customer downloads their data. The method gets the user's id, and
 * returns what goes into the file as JSON.
 *
 * @example
 * ```ts
 * @PersonalData('reviews')
 * ofAuthor(userId: string): Promise<ReviewDto[]> {
 *   return this.reviewsRepository.findByAuthor(userId);
 * }
 * ```
 */
export function PersonalData(name: string): MethodDecorator {
  return SetMetadata(PERSONAL_DATA, { name });
}
