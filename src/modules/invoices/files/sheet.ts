import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';

// Rows of text on the A4 pages of a PDF/A-3. Lengths are in points.

export const PAGE = { width: 595.28, height: 841.89, margin: 50 };
export const WIDTH = PAGE.width - 2 * PAGE.margin;
export const GREY = '#555555';

export interface Cell {
  text: string;
  /** From the left margin. */
  x: number;
  width: number;
  align?: 'left' | 'right';
  size?: number;
  bold?: boolean;
  color?: string;
}

/** pdfkit has no public way to ask a font for a glyph. */
interface WithFont {
  _font: { font: { hasGlyphForCodePoint(codePoint: number): boolean } };
}

const fontFile = (name: string): string => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

// Chosen by path: under a second name, pdfkit would read the default font again for every text.
const [REGULAR, BOLD] = [fontFile('DejaVuSansCondensed'), fontFile('DejaVuSansCondensed-Bold')];

export class Sheet {
  /** Where the next row starts. */
  y = PAGE.margin;
  /** Where rows must end, above the footer. */
  bottom = PAGE.height - PAGE.margin;
  /** Draws what each further page starts with. */
  onNewPage?: () => void;

  private constructor(readonly pdf: PDFKit.PDFDocument) {}

  static async open(info: { Title: string; CreationDate: Date }, language: string): Promise<Sheet> {
    const { default: PDFDocument } = await import('pdfkit');
    const pdf = new PDFDocument({
      ...{ subset: 'PDF/A-3b', pdfVersion: '1.7', size: 'A4', margin: 0, bufferPages: true },
      ...{ font: REGULAR, lang: language, info: { ...info, Creator: 'Tillhouse' } },
    });
    return new Sheet(pdf);
  }

  heightOf(cells: Cell[]): number {
    return Math.max(...cells.map((cell) => this.pdf.heightOfString(this.prepare(cell), optionsOf(cell))));
  }

  /** Starts a new page unless this much room is left. */
  reserve(height: number): void {
    if (this.y + height <= this.bottom) return;
    this.pdf.addPage();
    this.y = PAGE.margin;
    this.onNewPage?.();
  }

  row(cells: Cell[], spaceAfter = 3): void {
    const height = this.heightOf(cells);
    this.reserve(height);
    this.draw(cells, this.y);
    this.y += height + spaceAfter;
  }

  draw(cells: Cell[], y: number): void {
    for (const cell of cells) {
      const text = this.prepare(cell);
      // With a height, pdfkit starts no page of its own.
      const options = { ...optionsOf(cell), height: PAGE.height - y };
      this.pdf.fillColor(cell.color ?? 'black').text(text, PAGE.margin + cell.x, y, options);
    }
  }

  rule(color: string, { from = 0, y = this.y } = {}): void {
    const [left, right] = [PAGE.margin + from, PAGE.margin + WIDTH];
    this.pdf.moveTo(left, y).lineTo(right, y).lineWidth(0.5).stroke(color);
    this.y += 4;
  }

  close(): Promise<Buffer> {
    this.pdf.end();
    return buffer(this.pdf);
  }

  /** Chooses the cell's font, and gives its text. One glyph that the font lacks would make the file fail PDF/A. */
  private prepare({ text, bold, size = 9 }: Cell): string {
    const { font } = (this.pdf.font(bold ? BOLD : REGULAR).fontSize(size) as unknown as WithFont)._font;
    return text
      .normalize()
      .replace(/[\r\p{Cf}\p{Variation_Selector}]/gu, '')
      .replaceAll('\t', ' ')
      .replace(/[^\n -~]/gu, (letter) => (font.hasGlyphForCodePoint(letter.codePointAt(0) ?? 0) ? letter : '\uFFFD'));
  }
}

function optionsOf({ width, align }: Cell): PDFKit.Mixins.TextOptions {
  return { width, align, lineGap: 1.5 };
}
