// Passes over code that does not run, which may hold statements that could not be interpreted.
import type { Scanner } from './scanner.js';

const OPENS_BLOCK = /^(if|for|parfor|while|switch|try)$/;
const CLOSES_BLOCK = /^end(if|for|while|switch|_try_catch)?$/;
/** After one of these, a quote transposes. */
const ENDS_VALUE = /[\w)\]}.']/;

/** Moves past the `elseif`, `else` or `end` that ends this branch. Undefined if the file ends first. */
export function skipBranch(scanner: Scanner): 'elseif' | 'else' | 'end' | undefined {
  let depth = 0;
  for (scanner.skipBlanks(); scanner.peek() !== ''; scanner.skipBlanks()) {
    const start = scanner.at;
    const word = scanner.name() ?? '';
    if (depth === 0 && (word === 'elseif' || word === 'else')) return word;
    if (OPENS_BLOCK.test(word)) depth++;
    else if (CLOSES_BLOCK.test(word) && depth-- === 0) return 'end';
    // Another statement may follow these without a separator.
    if (word === 'else' || word === 'try') continue;
    skipExpression(scanner);
    if (scanner.at === start) scanner.at++;
  }
  return undefined;
}

/** Stops at the end of the statement or of the brackets around it, or else before `operator`. */
export function skipExpression(scanner: Scanner, operator?: string): void {
  let depth = 0;
  for (scanner.skipBlanks(); scanner.peek() !== ''; scanner.skipBlanks()) {
    const char = scanner.peek();
    const atOperator = operator !== undefined && scanner.text.startsWith(operator, scanner.at);
    if (depth === 0 && (atOperator || ';,\n)]}'.includes(char))) return;
    const transposes = char === "'" && ENDS_VALUE.test(scanner.peek(-1));
    if (!transposes && scanner.string() !== undefined) continue;
    if ('([{'.includes(char)) depth++;
    else if (')]}'.includes(char)) depth--;
    scanner.at++;
  }
}
