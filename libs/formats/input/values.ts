// The ways in which people and their programs spell names, numbers and flags.

const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ABSENT = /^(|na|n\/a|nan|null|none|nil|-|–|—|\\N)$/i;

const words = (list: string, value: boolean) =>
  list.split(' ').map((word) => [word, value] as const);

const BOOLEANS = new Map([
  ...words('true t yes y on in closed inservice active online energised energized', true),
  ...words('operational connected wahr ja vrai oui verdadero si sí vero x ✓', true),
  ...words('false f no n off out open opened outofservice inactive offline oos', false),
  ...words('deenergised deenergized disconnected falsch nein faux non falso', false),
]);

/** A name without its case, spacing and punctuation. */
export function spelling(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}%]/gu, '');
}

/** NaN unless the text is a number with a decimal point. `Number` would take `0x1f` and blanks. */
export function plainNumber(text: string): number {
  return PLAIN_NUMBER.test(text) ? Number(text) : NaN;
}

export function isAbsent(text: string): boolean {
  return text.length <= 4 && ABSENT.test(text);
}

export function booleanOf(text: string): boolean | undefined {
  if (/^[01]([.,]0+)?$/.test(text)) return text[0] === '1';
  return BOOLEANS.get(text.toLowerCase().replace(/[\s_-]/g, ''));
}
