import { fold } from '#core/common/fold.js';

// What flag, status and stock cells say, in the languages whose headers are known.

const words = (list: string): RegExp => new RegExp(`^(${list.trim().replace(/\s*,\s*/g, '|')})$`);

const NO =
  words(`0([.,]0+)?, -, false, n, no, off, nein, non, falsch, faux, falso, ложь, нет, nee, onwaar, nao, nie, falsz, ne,
  nepravda, hayir, yanlis`);
const YES =
  words(`1([.,]0+)?, \\+, true, y, yes, x, on, ja, oui, si, да, wahr, vrai, verdadero, истина, vero, waar, sim, verdadeiro,
  tak, prawda, ano, pravda, evet, dogru`);
const SOLD_OUT = words(`out ?of ?stock, sold ?out, no stock, not in stock, unavailable, not available, ausverkauft,
  nicht (auf lager|vorratig|verfugbar|lieferbar), epuise, (en )?rupture( de stock)?, indisponible, agotado,
  sin (stock|existencias), no disponible, нет в наличии, отсутствует, esaurito, non disponibile, uitverkocht,
  niet (op voorraad|beschikbaar|leverbaar), esgotado, indisponivel, sem (estoque|stock), brak, niedostepny, wyprzedan[ye],
  vyprodano, neni skladem, nedostupne, tukendi, (stokta )?yok`);
const IN_STOCK =
  words(`in ?stock, available, unlimited, auf lager, vorratig, verfugbar, lieferbar, en stock, disponible, в наличии, есть,
  disponibile, op voorraad, beschikbaar, leverbaar, disponivel, em (estoque|stock), dostepny, skladem, stokta, (stokta )?var`);
const SHOWN =
  words(`active, visible, publish(ed)?, public, enabled, online, live, shown?, listed, for sale, aktiv, sichtbar,
  veroffentlicht, actif, publie, en ligne, activ[oa], publicad[oa], активен, активный, опубликован, attivo, visibile, pubblicato,
  actief, zichtbaar, gepubliceerd, ativo, visivel, aktywny, widoczny, aktivni, viditeln[ye], aktif, yayinda`);
const HIDDEN =
  words(`draft, hidden, hide, private, pending, inactive, disabled, offline, unpublished, unlisted, invisible,
  not (visible|published|active|listed), entwurf, inaktiv, versteckt, brouillon, inactif, masque, borrador, inactiv[oa], ocult[oa],
  черновик, скрыт, неактивен, bozza, nascosto, inattivo, concept, verborgen, inactief, rascunho, inativo, szkic, ukryty, nieaktywny,
  koncept, skryt[ye], neaktivni, taslak, gizli, pasif`);

type Text = string | null | undefined;
const says = (pattern: RegExp, text: Text): boolean =>
  Boolean(text) &&
  pattern.test(
    fold(text?.slice(0, 40) ?? '')
      .replaceAll('_', ' ')
      .replace(/(?<=\p{L})[.!]$/u, ''),
  );

export const saysSoldOut = (text: Text): boolean => says(SOLD_OUT, text);
export const saysInStock = (text: Text): boolean => says(IN_STOCK, text);
export const saysHidden = (text: Text): boolean => says(HIDDEN, text);
export const saysNo = (text: Text): boolean => says(NO, text) || saysSoldOut(text);
export const saysYes = (text: Text): boolean => says(YES, text) || saysInStock(text);

/** Whether a cell says that its product is shown, if it says either. */
export function saysShown(text: Text): boolean | undefined {
  if (saysYes(text) || says(SHOWN, text)) return true;
  return saysNo(text) || saysHidden(text) || /^(archived|deleted|trash)$/i.test(text ?? '') ? false : undefined;
}
