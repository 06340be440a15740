import { InputError, quote } from '../../grid/errors.js';
import { plainNumber } from '../input/values.js';

export type Mark = '.' | ',';

/** `1,200` and `1.200`, which are a little over one or a little over a thousand. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const FORMS: Record<Mark, RegExp> = {
  '.': /^[+-]?(\d*|[1-9]\d{0,2}([, '’\xa0\u202f]\d{3})+)(\.\d*)?(e[+-]?\d+)?$/i,
  ',': /^[+-]?(\d*|[1-9]\d{0,2}([. '’\xa0\u202f]\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};

const signed = (text: string) => text.replace(/^[−–]/, '-');

/** NaN unless the text is a number with that decimal mark, its thousands grouped or not. */
export function numberWith(mark: Mark, text: string): number {
  if (!FORMS[mark].test(signed(text))) return NaN;
  const digits = signed(text).replace(mark === '.' ? /[^\d.e+-]/gi : /[^\d,e+-]/gi, '');
  return plainNumber(digits.replace(',', '.'));
}

/** The decimal mark that a number proves, if it proves one. */
export function markShownBy(text: string): Mark | undefined {
  const point = !Number.isNaN(numberWith('.', text));
  const comma = !Number.isNaN(numberWith(',', text));
  return point === comma ? undefined : point ? '.' : ',';
}

/** NaN for what is no number. `settle` is asked only about a number that reads either way. */
export function readNumber(
  text: string,
  given: Mark | undefined,
  settle: (seen: Mark) => Mark | undefined,
): number {
  const doubtful = text.length <= 8 && EITHER_WAY.test(signed(text));
  if (!doubtful && given !== ',') {
    const plain = plainNumber(text);
    if (!Number.isNaN(plain)) return plain;
  }
  const mark = given ?? (doubtful ? settle(text.at(-4) as Mark) : (markShownBy(text) ?? '.'));
  if (mark !== undefined) return numberWith(mark, text);
  throw new InputError(
    `the "${text.at(-4)}" in ${quote(text)} could mark decimals or thousands; give --decimal point or --decimal comma`,
  );
}
