import { fold } from '#core/common/fold.js';

// The words for no and yes in a flag or stock cell, in English, German, French, Spanish and Russian.
const NO =
  /^(0([.,]0+)?|false|no|nein|non|falsch|faux|falso|ложь|нет|-|out ?of ?stock|sold out|unavailable|not available|ausverkauft|nicht (auf lager|vorratig|verfugbar|lieferbar)|epuise|(en )?rupture( de stock)?|indisponible|agotado|sin (stock|existencias)|no disponible|нет в наличии|отсутствует)$/;
const YES =
  /^(true|yes|ja|oui|si|да|\+|in ?stock|available|auf lager|vorratig|verfugbar|lieferbar|en stock|disponible|в наличии|есть)$/;

export const saysNo = (text: string | null | undefined): boolean => NO.test(fold(text ?? ''));
export const saysYes = (text: string | null | undefined): boolean => YES.test(fold(text ?? ''));
