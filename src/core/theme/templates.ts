import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as LiquidJs from 'liquidjs';
import { escapeText, Html } from '#core/common/html.js';
import { ThemeError } from './theme-files.js';

export type Filters = Record<string, (...input: never[]) => unknown>;

/** Far above what a page takes. They stop a template that loops without end. */
const LIMITS = { renderLimit: 2000, memoryLimit: 50_000_000 };

/** A theme's Liquid templates. All output is escaped, except for `Html` and after the filter `raw`. */
export class Templates {
  private readonly liquid: LiquidJs.Liquid;
  private readonly LiquidError: typeof LiquidJs.LiquidError;

  constructor(
    private readonly files: Map<string, string>,
    filters: Filters,
  ) {
    const { Liquid, LiquidError } = createRequire(import.meta.url)('liquidjs') as typeof LiquidJs;
    const paths = new Set(files.values());
    const read = (path: string): string => readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
    this.LiquidError = LiquidError;
    this.liquid = new Liquid({
      ...LIMITS,
      cache: true,
      strictFilters: true,
      outputEscape: escape,
      // A name is looked up among the theme's files and nowhere else, so each can be replaced, and none outside read.
      relativeReference: false,
      fs: {
        resolve: (_, name) => files.get(`${name.replace(/\.liquid$/, '')}.liquid`) ?? '',
        existsSync: (path) => paths.has(path),
        exists: (path) => Promise.resolve(paths.has(path)),
        readFileSync: read,
        readFile: (path) => Promise.resolve(read(path)),
      },
    });
    // Liquid's own two would have their output escaped once more.
    const own: Filters = {
      escape: (value: unknown) => new Html(escape(value)),
      newline_to_br: (value: unknown) => new Html(escape(value).replace(/\r?\n/g, '<br>\n')),
    };
    for (const [name, filter] of Object.entries({ ...own, ...filters }))
      this.liquid.registerFilter(name, (...input: unknown[]) => filter(...(input as never[])));
  }

  /** Pass plain data: Liquid calls any function that it finds. `globals` are also seen in rendered snippets. */
  render(name: string, data: object, globals: object): string {
    return this.reporting(() => this.liquid.renderFileSync(name, data, { globals }) as string);
  }

  /** Throws for the first template that cannot be parsed. */
  check(): void {
    for (const name of this.files.keys())
      if (name.endsWith('.liquid')) this.reporting(() => this.liquid.parseFileSync(name));
  }

  private reporting<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!this.LiquidError.is(error)) throw error;
      const reason = error.message
        .replace(/, file:.*$/s, '')
        .replace(/^ENOENT: Failed to lookup (".*?").*/s, 'there is no template $1');
      throw new ThemeError(error.token.file ?? '', error.token.getPosition()[0], reason);
    }
  }
}

function escape(value: unknown): string {
  if (value instanceof Html) return value.markup;
  if (Array.isArray(value)) return value.map(escape).join('');
  // Liquid's own values, such as `nil`, give a plain one this way.
  const plain: unknown = (value as object | null | undefined)?.valueOf();
  return typeof plain === 'string' || typeof plain === 'number' || typeof plain === 'boolean'
    ? escapeText(String(plain))
    : '';
}
