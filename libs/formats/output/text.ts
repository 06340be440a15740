// Figures and tables as plain text.

/** Control characters and direction overrides, by which a name could forge a line or steer the terminal. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export const figure = (value: number, decimals = 0): string =>
  value.toLocaleString('en-US', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${figure(count)} ${count === 1 ? one : many}`;

export const percent = (share: number): string => `${figure(100 * share, 2)}%`;

/** The first `textColumns` columns are set to the left, and the figures to the right. */
export function table(rows: string[][], textColumns = 1): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, c) => cells.reduce((w, row) => Math.max(w, row[c].length), 0));
  const pad = (cell: string, c: number) =>
    c < textColumns ? cell.padEnd(widths[c]) : cell.padStart(widths[c]);
  return cells.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}
