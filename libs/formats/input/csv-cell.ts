import { plainNumber } from './values.js';

/** Apostrophes are included, so that text which starts with one comes back whole. */
const FORMULA = /^['\s]*[=+\-@＝＋－＠]|^'*[\t\r]/;
const NEEDS_QUOTES = /[",;|\t\n\r]|^[\s'#%/]|\s$/;

/** A value as a CSV field that no spreadsheet will run as a formula. */
export function csvCell(value: string | number | boolean | undefined): string {
  if (typeof value !== 'string') return value === undefined ? '' : String(value);
  const text = FORMULA.test(value) && Number.isNaN(plainNumber(value)) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Takes off the apostrophe that `csvCell` puts before a would-be formula. */
export function unguarded(text: string): string {
  return text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
}
