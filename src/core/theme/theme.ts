import { type FSWatcher, watch } from 'node:fs';
import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { PostalAddress } from '#core/common/address.js';
import { Html } from '#core/common/html.js';
import { Settings } from '#core/config/settings.js';
import { LANGUAGES, type StoreSettings } from '#core/config/store-settings.js';
import { Locale } from '#core/language/locale.js';
import { type Asset, assetOf, readAsset, textColorOn } from './assets.js';
import { type Dictionary, fillIn, readDictionary, type TextValues } from './dictionary.js';
import { shopDetails } from './shop-details.js';
import { type Filters, Templates } from './templates.js';
import { DEFAULT_THEME, filesIn } from './theme-files.js';

/** What has been read from the theme's folders. */
interface Loaded {
  files: Map<string, string>;
  templates?: Templates;
  assets: Map<string, Asset>;
  dictionaries: Map<string, Dictionary>;
}

/** What follows from the store's settings. */
interface Look {
  store: StoreSettings;
  locale: Locale;
  shop: object;
  colors: Asset;
}

/** The templates, assets and translations of themes/default, with the files of THEME_DIR over them. */
@Injectable()
export class Theme implements OnModuleInit, OnModuleDestroy {
  private readonly folders: string[];
  private loaded?: Loaded;
  private currentLook?: Look;
  private builtIn?: Templates;
  private watcher?: FSWatcher;

  constructor(private readonly settings: Settings) {
    this.folders = settings.THEME_DIR ? [DEFAULT_THEME, settings.THEME_DIR] : [DEFAULT_THEME];
  }

  /** A theme that cannot be parsed stops the start. In development, an edit shows with the next request. */
  onModuleInit(): void {
    const { THEME_DIR, NODE_ENV } = this.settings;
    if (!THEME_DIR) return;
    this.templates.check();
    for (const language of LANGUAGES) this.dictionaryOf(language);
    if (NODE_ENV !== 'development') return;
    const forget = (): void => (this.loaded = undefined);
    this.watcher = watch(THEME_DIR, { recursive: true, persistent: false }, forget).on('error', forget);
  }

  onModuleDestroy(): void {
    this.watcher?.close();
  }

  /** Formats in the store's language. */
  get locale(): Locale {
    return this.look.locale;
  }

  /** An English text in the store's language, as plain text. One without a translation stays as it is. */
  text(english: string, values: TextValues = {}): string {
    const text = this.dictionaryOf(this.settings.store.language).get(english) ?? english;
    return text.includes('{') ? fillIn(text, values) : text;
  }

  has(template: string): boolean {
    return this.contents.files.has(`${template}.liquid`);
  }

  /** Throws a ThemeError that names the file and the line. */
  render(template: string, data: object, globals: object = {}): string {
    return this.templates.render(template, data, { shop: this.look.shop, ...globals });
  }

  /** Without the files of THEME_DIR, for what must go out even if one of those is broken. */
  renderBuiltIn(template: string, data: object): string {
    this.builtIn ??= new Templates(filesIn([DEFAULT_THEME]), this.filters());
    return this.builtIn.render(template, data, { shop: this.look.shop });
  }

  /** A file of the folder `assets`. `colors.css` is made from the store's colour. */
  asset(name: string): Asset | undefined {
    const { files, assets } = this.contents;
    const path = files.get(`assets/${name}`);
    if (path && !assets.has(name)) assets.set(name, readAsset(path));
    return assets.get(name) ?? (name === 'colors.css' ? this.look.colors : undefined);
  }

  private get contents(): Loaded {
    return (this.loaded ??= { files: filesIn(this.folders), assets: new Map(), dictionaries: new Map() });
  }

  private get templates(): Templates {
    return (this.contents.templates ??= new Templates(this.contents.files, this.filters()));
  }

  private get look(): Look {
    const { store } = this.settings;
    if (this.currentLook?.store === store) return this.currentLook;
    const locale = new Locale(store.language, store.timeZone);
    const css = `:root{--brand:${store.color};--on-brand:${textColorOn(store.color)}}`;
    const colors = assetOf('colors.css', Buffer.from(css));
    return (this.currentLook = { store, locale, shop: shopDetails(this.settings, locale), colors });
  }

  private dictionaryOf(language: string): Dictionary {
    const { dictionaries } = this.contents;
    const dictionary = dictionaries.get(language) ?? readDictionary(this.folders, language);
    dictionaries.set(language, dictionary);
    return dictionary;
  }

  private filters(): Filters {
    return {
      // Liquid passes each `name: value` as a pair.
      t: (english: unknown, ...pairs: [string, string][]) => this.text(String(english), Object.fromEntries(pairs)),
      money: (amount: unknown, currency?: string) =>
        typeof amount === 'number' ? this.locale.price(amount, currency ?? this.settings.store.currency) : '',
      day: (time?: Date | string | null) => (time ? this.locale.date(time) : ''),
      day_and_time: (time?: Date | string | null) => (time ? this.locale.timeWithZone(time) : ''),
      address_lines: (address?: PostalAddress | null) => (address ? this.locale.address(address) : []),
      asset_url: (name: string) => {
        const asset = this.asset(name);
        if (!asset) throw new Error(`there is no asset "${name}"`);
        return `/theme/${name}?v=${asset.version}`;
      },
      script_json: (value: unknown) =>
        new Html(JSON.stringify(value ?? null).replace(/[<>&]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`)),
    };
  }
}
