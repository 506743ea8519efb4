/** The limits that hold for all input. docs/api.md lists them. */
export const MAX_BODY_BYTES = 1024 * 1024;
export const MAX_DEPTH = 8;
export const MAX_OBJECT_KEYS = 100;
export const MAX_LIST_ITEMS = 1000;
export const MAX_VALUES = 50_000;
/** Any single amount. Thousands of them still add up exactly in a JavaScript number. */
export const MAX_MONEY = 999_999_999_999;
