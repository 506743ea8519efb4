import type { CustomField } from '#core/validation/custom-fields/custom-field.js';

/** What reading a file needs to know of the store. */
export interface ReadingContext {
  currency: string;
  pricesIncludeTax: boolean;
  /** In the store's time zone, as 2027-03-01. */
  today: string;
  customFields: CustomField[];
}
