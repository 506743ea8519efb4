import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { MAX_UNPACKED_BYTES, UnreadableFile } from './table.js';

export type Attributes = Record<string, string | undefined>;
export interface Listener {
  open?: (name: string, attributes: Attributes) => void;
  /** `text` is what stood directly before the closing tag. */
  close?: (name: string, text: string) => void;
}

/** The shared strings are held in memory; the sheet is not. */
const MAX_STRINGS_BYTES = 128 * 2 ** 20;
const MAX_CELL = 2 ** 20;
const MAX_DEPTH = 100;

/** The XML parts of a workbook. */
export class XlsxArchive {
  private readonly parts = new Map<string, Entry>();

  private constructor(private readonly zip: ZipFile) {}

  /** yauzl enforces each entry's declared size, so their sum bounds what is unpacked. */
  static async open(bytes: Buffer): Promise<XlsxArchive> {
    const archive = new XlsxArchive(await fromBufferPromise(bytes));
    let size = 0;
    for await (const entry of archive.zip.eachEntry()) {
      archive.parts.set(entry.fileName.toLowerCase(), entry);
      size += entry.uncompressedSize;
      const limit =
        /sharedStrings|styles|workbook/i.test(entry.fileName) && entry.uncompressedSize > MAX_STRINGS_BYTES
          ? MAX_STRINGS_BYTES
          : MAX_UNPACKED_BYTES;
      if (size > limit)
        throw new UnreadableFile(`The workbook unpacks to more than ${limit / 2 ** 20} MiB. Save it as CSV.`);
    }
    if (!archive.parts.has('xl/workbook.xml'))
      throw new UnreadableFile('The file is an archive, but not XLSX. Save the table as CSV or XLSX.');
    return archive;
  }

  async scan(part: string, listener: Listener): Promise<void> {
    const stream = this.stream(part, listener);
    while (!(await stream.next()).done);
  }

  /** Yields its progress after each chunk, from 0 to 1. A missing part is empty. */
  async *stream(part: string, { open, close }: Listener): AsyncGenerator<number> {
    const entry = this.parts.get(part);
    if (!entry) return;
    const [parser, decoder] = [new SaxesParser(), new TextDecoder()];
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    let [text, read, sinceTag, depth] = ['', 0, 0, 0];
    parser.on('text', (more) => (text += more));
    parser.on('cdata', (more) => (text += more));
    parser.on('opentag', ({ name, attributes }) => {
      if (++depth > MAX_DEPTH) throw new Error(`its XML is more than ${MAX_DEPTH} levels deep.`);
      [text, sinceTag] = ['', 0];
      open?.(local(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      close?.(local(name), text);
    });
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      if ((sinceTag += chunk.length) > MAX_CELL)
        throw new UnreadableFile('The workbook has a cell of more than 1 MiB.');
      parser.write(decoder.decode(chunk, { stream: true }));
      yield (read += chunk.length) / entry.uncompressedSize;
    }
    parser.close();
  }
}
