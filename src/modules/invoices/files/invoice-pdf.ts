import { setImmediate as nextTurn } from 'node:timers/promises';
import { sumOf } from '#modules/pricing/shares.js';
import { isSameAddress, type Seller } from '../invoice-content.js';
import { priceOf, totalsByRate } from '../invoice-lines.js';
import { Invoice } from '../invoice.entity.js';
import { attachFacturX } from './factur-x.js';
import { type InvoiceTranslator, lineName, paymentText, taxCategoryOf, translatorOf } from './invoice-text.js';
import { type Cell, GREY, PAGE, Sheet, WIDTH } from './sheet.js';

// The layout of a document.

const LIGHT = '#d5d5d5';
const LOGO = { width: 160, height: 56 };
const RIGHT_HALF = 290;
const FOOTER_LINES = 8;

/** The item, its quantity, its price, its rate and its amount. */
const COLUMNS: Omit<Cell, 'text'>[] = [
  { x: 0, width: 205 },
  { x: 205, width: 45, align: 'right' },
  { x: 250, width: 95, align: 'right' },
  { x: 345, width: 50, align: 'right' },
  { x: 395, width: WIDTH - 395, align: 'right' },
];

/** With `xml`, it is a Factur-X document. */
export async function invoicePdf(invoice: Invoice, xml: Buffer | null, logo: Buffer | null): Promise<Buffer> {
  const t = translatorOf(invoice);
  const title = `${t.text(invoice.kind)} ${invoice.number}`;
  const sheet = await Sheet.open({ Title: title, CreationDate: invoice.issuedAt }, t.language);
  const footer = footerOf(invoice.content.seller, t);
  sheet.bottom -= sheet.heightOf(footer) + 10;

  drawLetterhead(sheet, invoice.content.seller, t, logo && (await shrink(logo)));
  drawParties(sheet, invoice, t);
  await drawLines(sheet, invoice, t);
  drawTotals(sheet, invoice, t);
  drawNotes(sheet, invoice, t);
  drawFooters(sheet, footer, title, t);
  if (xml) attachFacturX(sheet.pdf, xml, invoice.issuedAt);
  return sheet.close();
}

/** Each document holds its own copy. */
async function shrink(logo: Buffer): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  const fitted = sharp(logo).resize(LOGO.width * 3, LOGO.height * 3, { fit: 'inside', withoutEnlargement: true });
  return fitted.flatten({ background: 'white' }).jpeg({ quality: 90, chromaSubsampling: '4:4:4' }).toBuffer();
}

function drawLetterhead(sheet: Sheet, seller: Seller, t: InvoiceTranslator, logo: Buffer | null): void {
  const details = [...t.address(seller.address), t.text('vatId', { vatId: seller.vatId })];
  if (logo) sheet.pdf.image(logo, PAGE.margin, PAGE.margin, { fit: [LOGO.width, LOGO.height] });
  const name = {
    text: logo ? '' : seller.name,
    x: 0,
    width: RIGHT_HALF - 20,
    size: 16,
    bold: true,
    color: seller.color,
  };
  sheet.row([name, { text: details.join('\n'), x: RIGHT_HALF, width: WIDTH - RIGHT_HALF, align: 'right' }], 34);
}

function drawParties(sheet: Sheet, { kind, number, issuedAt, content }: Invoice, t: InvoiceTranslator): void {
  const { buyer, order, preceding, seller } = content;
  const top = sheet.y;
  const drawAddress = (heading: string, lines: string[]): void => {
    sheet.row([{ text: heading, x: 0, width: RIGHT_HALF - 20, size: 7.5, color: GREY }], 1);
    sheet.row([{ text: lines.join('\n'), x: 0, width: RIGHT_HALF - 20, size: 10 }], 10);
  };
  const facts = [
    [t.text('number'), number],
    [t.text('date'), t.date(issuedAt)],
    [t.text('order'), order.number],
    [t.text('orderDate'), t.date(order.placedAt)],
    [t.text('shippingDate'), order.shippedAt && t.date(order.shippedAt)],
    [t.text('refersTo'), preceding && `${preceding.number}\n${t.date(preceding.issuedAt)}`],
  ] as const;
  for (const [label, text] of facts)
    if (text)
      sheet.row([
        { text: label, x: RIGHT_HALF, width: 80, color: GREY },
        { text, x: RIGHT_HALF + 80, width: WIDTH - RIGHT_HALF - 80, align: 'right' },
      ]);

  const belowFacts = sheet.y;
  sheet.y = top;
  const vatId = buyer.taxExemption?.vatId;
  drawAddress(t.text('billedTo'), [...t.address(buyer.billedTo), ...(vatId ? [t.text('vatId', { vatId })] : [])]);
  if (!isSameAddress(buyer.billedTo, buyer.shipsTo)) drawAddress(t.text('shipsTo'), t.address(buyer.shipsTo));
  sheet.y = Math.max(sheet.y, belowFacts) + 14;
  sheet.row([{ text: `${t.text(kind)} ${number}`, x: 0, width: WIDTH, size: 17, bold: true, color: seller.color }], 12);
}

async function drawLines(sheet: Sheet, { content, currency }: Invoice, t: InvoiceTranslator): Promise<void> {
  const cells = (texts: string[], style: Partial<Cell> = {}): Cell[] =>
    COLUMNS.map((column, index) => ({ ...column, ...style, text: texts[index] ?? '' }));
  sheet.onNewPage = (): void => {
    const headings = (['item', 'quantity', 'unitPrice', 'taxRate', 'amount'] as const).map((key) => t.text(key));
    sheet.row(cells(headings, { bold: true }));
    sheet.rule(content.seller.color);
  };
  sheet.onNewPage();

  for (const line of content.lines) {
    const price = priceOf(line);
    const unitPrice = t.unitPrice(Math.abs(price), Math.abs(line.quantity), currency);
    const rate = line.percent === null ? '–' : t.percent(line.percent);
    const rows = [
      cells([lineName(t, line), String(line.quantity), unitPrice, rate, t.money(price, currency)]),
      ...(line.sku ? [cells([line.sku], { size: 7.5, color: GREY })] : []),
      ...line.discounts.map(({ name, amount }) =>
        cells([t.text('discount', { name }), '', '', '', t.money(-amount, currency)], { color: GREY }),
      ),
    ];
    sheet.reserve(sumOf(rows.map((row) => sheet.heightOf(row) + 1)));
    for (const row of rows) sheet.row(row, 1);
    sheet.y += 1;
    sheet.rule(LIGHT);
    // Lets requests through between the lines of a long document.
    await nextTurn();
  }
  sheet.onNewPage = undefined;
}

function drawTotals(sheet: Sheet, invoice: Invoice, t: InvoiceTranslator): void {
  const { total, taxTotal, currency, content, reason } = invoice;
  const { lines, paid, seller } = content;
  const from = 205;
  const row = (label: string, amount: number, bold = false): void => {
    sheet.row([
      { text: label, x: from, width: 190, bold },
      { text: t.money(amount, currency), x: 395, width: WIDTH - 395, align: 'right', bold },
    ]);
  };
  const rates = totalsByRate(lines);
  sheet.y += 6;
  sheet.reserve((rates.length + 6) * 16);
  row(t.text('netTotal'), total - taxTotal);
  for (const { percent, net: basis, tax } of rates) {
    const net = t.money(basis, currency);
    row(percent === null ? t.text('noTaxOn', { net }) : t.text('taxOn', { percent: t.percent(percent), net }), tax);
  }
  sheet.rule(seller.color, { from });
  row(t.text('total'), total, true);
  if (paid !== null && paid !== total) row(t.text('rounding'), paid - total);
  if (reason !== 'sale') return;
  if (paid !== null) row(t.text('paid'), paid);
  row(t.text('due'), paid === null ? total : 0, paid === null);
}

function drawNotes(sheet: Sheet, invoice: Invoice, t: InvoiceTranslator): void {
  const { content } = invoice;
  const whyUntaxed = content.lines.some(({ percent }) => percent === null) && taxCategoryOf(t, content, null).reason;
  sheet.y += 16;
  if (whyUntaxed) sheet.row([{ text: whyUntaxed, x: 0, width: WIDTH }], 8);
  for (const text of paymentText(t, invoice).split('\n')) sheet.row([{ text: text || ' ', x: 0, width: WIDTH }], 0);
}

/** A notice of many short lines is run together, so that it leaves room on the page. */
function footerOf({ name, email, phone, vatId, legalNotice }: Seller, t: InvoiceTranslator): Cell[] {
  const contact = [name, email, phone, t.text('vatId', { vatId })].filter(Boolean).join(' · ');
  const notice = legalNotice?.split(/\s*\n\s*/) ?? [];
  const lines = [contact, ...(notice.length < FOOTER_LINES ? notice : [notice.join(' · ')])];
  return [{ text: lines.join('\n'), x: 0, width: WIDTH - 150, size: 7, color: GREY }];
}

function drawFooters(sheet: Sheet, footer: Cell[], title: string, t: InvoiceTranslator): void {
  const pages = sheet.pdf.bufferedPageRange().count;
  for (let page = 1; page <= pages; page++) {
    sheet.pdf.switchToPage(page - 1);
    sheet.rule(LIGHT, { y: sheet.bottom + 14 });
    const text = `${title}\n${t.text('page', { page, pages })}`;
    sheet.draw(
      [...footer, { text, x: WIDTH - 140, width: 140, align: 'right', size: 7, color: GREY }],
      sheet.bottom + 20,
    );
  }
}
