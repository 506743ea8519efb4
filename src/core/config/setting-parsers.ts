import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isEmail } from 'class-validator';
import ipaddr from 'ipaddr.js';
import { isTimeZone } from '#core/validation/date-fields.js';

/** Reads one setting's text. The error it throws completes "NAME must be …" and never repeats the text. */
export type Parser<T> = (text: string) => T;

function check(valid: boolean, expectation: string): asserts valid {
  if (!valid) throw new Error(expectation);
}

export const anyText: Parser<string> = (text) => text;

export const folder: Parser<string> = (text) => {
  check(statSync(text, { throwIfNoEntry: false })?.isDirectory() === true, 'a folder that exists');
  return resolve(text);
};

export function textOfLength(min: number, max: number): Parser<string> {
  return (text) => {
    const { length } = Array.from(text);
    check(length >= min, `at least ${min} characters long`);
    check(length <= max, `at most ${max} characters long`);
    return text;
  };
}

export function integer(min: number, max: number): Parser<number> {
  return (text) => {
    const value = Number(text);
    check(/^\d+$/.test(text) && value >= min && value <= max, `a whole number from ${min} to ${max}`);
    return value;
  };
}

export function oneOf<const T extends string>(...choices: T[]): Parser<T> {
  return (text) => {
    const choice = choices.find((candidate) => candidate === text.toLowerCase());
    check(choice !== undefined, `one of ${choices.join(', ')}`);
    return choice;
  };
}

export const flag: Parser<boolean> = (text) => {
  check(/^(true|false|on|off|yes|no|1|0)$/i.test(text), 'true or false (or on or off)');
  return /^(true|on|yes|1)$/i.test(text);
};

export function url(...schemes: string[]): Parser<string> {
  return (text) => {
    const prefixes = schemes.map((scheme) => `${scheme}://`);
    // A socket address, such as postgres://user@/db?host=/run/postgresql, leaves the host empty.
    const parses = URL.canParse(text.replace('@/', '@localhost/'));
    check(parses && prefixes.some((prefix) => text.startsWith(prefix)), `a URL starting with ${prefixes.join(' or ')}`);
    return text;
  };
}

export const webAddress: Parser<string> = (text) => {
  check(!/[?#@]/.test(url('http', 'https')(text)), 'a URL without a user, query or fragment');
  return new URL(text).href.replace(/\/+$/, '');
};

export const origin: Parser<string> = (text) => {
  check(/^https?:\/\/[^/?#@*]+\/?$/.test(text) && URL.canParse(text), 'origins such as https://shop.example.com');
  return new URL(text).origin;
};

export function listOf<T>(parse: Parser<T>): Parser<T[]> {
  return (text) =>
    text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(parse);
}

export const email: Parser<string> = (text) => {
  check(isEmail(text), 'an e-mail address');
  return text;
};

export const currency: Parser<string> = (text) => {
  check(Intl.supportedValuesOf('currency').includes(text.toUpperCase()), 'an ISO 4217 code such as USD');
  return text.toUpperCase();
};

export const oneLine: Parser<string> = (text) => {
  check(/^\P{Cc}{1,100}$/u.test(text), 'one line of at most 100 characters');
  return text;
};

/** The URL of a server that we send secrets to, so plain HTTP is allowed only on loopback. */
export const secureUrl: Parser<string> = (text) => {
  const secure = /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(\/|$))/.test(text);
  check(secure && URL.canParse(text), 'an https URL, or an http one on this machine');
  return text;
};

/** A page's address, or one with a mobile app's own scheme. */
export const returnUrl: Parser<string> = (text) => {
  check(URL.canParse(text) && !/[?#*]/.test(text), 'whole URLs, without a query, fragment or wildcard');
  return new URL(text).href;
};

/** For Express's `trust proxy`. `true` means one proxy: trusting all would let any client name its own address. */
export const proxies: Parser<number | string[]> = (text) => {
  if (/^\d+$/.test(text)) return Number(text);
  if (/^(true|false|on|off|yes|no)$/i.test(text)) return Number(flag(text));
  return listOf((range) => {
    const known =
      /^(loopback|linklocal|uniquelocal)$/.test(range) || ipaddr.isValid(range) || ipaddr.isValidCIDR(range);
    check(known, 'a number of proxies, or their addresses and subnets');
    return range;
  })(text);
};

export const timeZone: Parser<string> = (text) => {
  check(isTimeZone(text), 'UTC or an IANA time zone such as Europe/Paris');
  return text;
};

export const sentryDsn: Parser<string> = (text) => {
  check(
    /^https?:\/\/\w+(:\w*)?@[\w.-]+(:\d+)?\/(.+\/)?\d+$/.test(text),
    'a DSN such as https://key@o1.ingest.sentry.io/2',
  );
  return text;
};
