import { InputError, quote } from '../../../grid/errors.js';
import { limits } from '../../../grid/limits.js';
import { callBuiltIn, isBuiltIn, operate, range, transpose } from './arithmetic.js';
import { readCells, readMatrix } from './brackets.js';
import { pick } from './indexing.js';
import { holds, testEach, truthOf } from './logic.js';
import type { Scanner } from './scanner.js';
import { skipExpression } from './skipping.js';
import {
  asMatrix,
  asScalar,
  Matrix,
  tooDeep,
  type Budget,
  type Struct,
  type Value,
} from './values.js';

const OR_ELSE = /\|\|/y;
const AND_THEN = /&&/y;
const OR = /\|(?!\|)/y;
const AND = /&(?!&)/y;
const COMPARISON = /[=~!]=|[<>]=?/y;
const PREFIX = /[+~!-]/y;
const COLON = /:/y;
const SIGN = /[+-]/y;
const PRODUCT = /\.?[*/]/y;
const POWER = /\.?\^/y;
const TRANSPOSE = /\.?'/y;
const FIELD = /\.[A-Za-z]\w*/y;
const PARENTHESIS = /\(/y;
const WHOLE_DIMENSION = /:(?=[ \t]*[,)])/y;

/** Evaluates as it reads, by recursive descent, with MATLAB's precedence. */
export class Expressions {
  private depth = 0;
  /** Directly inside `[]` or `{}`, where a blank can end an element. */
  private inBrackets = false;
  /** What `end` stands for in the subscript being read. */
  private end: number | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly budget: Budget,
    private readonly variables: Struct,
  ) {}

  value(): Value {
    const comparison = () => this.chain(COMPARISON, () => this.range());
    const either = () => this.chain(OR, () => this.chain(AND, comparison));
    return this.shortCircuit(OR_ELSE, true, () => this.shortCircuit(AND_THEN, false, either));
  }

  /** Once an operand is `decisive`, the rest are not evaluated. */
  private shortCircuit(operator: RegExp, decisive: boolean, operand: () => Value): Value {
    const first = operand();
    if (!this.operator(operator)) return first;
    let truth = holds(first);
    while (truth !== decisive) {
      truth = holds(operand());
      if (!this.operator(operator)) return Matrix.truth(truth);
    }
    if (this.inBrackets) throw new InputError('inside brackets, put && and || in parentheses');
    skipExpression(this.scanner, decisive ? undefined : '||');
    return Matrix.truth(truth);
  }

  private range(): Value {
    const first = this.sum();
    if (!this.operator(COLON)) return first;
    const second = asScalar(this.sum());
    return this.operator(COLON)
      ? range(this.budget, asScalar(first), second, asScalar(this.sum()))
      : range(this.budget, asScalar(first), 1, second);
  }

  /** Reads the subscripts of `matrix` from just after their opening parenthesis. */
  subscripts(matrix: Matrix): Matrix[] {
    const { scanner, end } = this;
    const alone = Math.min(matrix.rows, matrix.columns) === 1 && !this.commaFollows();
    const sizes = alone ? [matrix.numbers.length] : [matrix.rows, matrix.columns];
    const subscripts = this.list((place) => {
      this.end = sizes[place] ?? 1;
      return scanner.match(WHOLE_DIMENSION)
        ? range(this.budget, 1, 1, this.end)
        : asMatrix(this.value());
    });
    this.end = end;
    return subscripts;
  }

  private sum(): Value {
    return this.chain(SIGN, () => this.chain(PRODUCT, () => this.signed(() => this.power())));
  }

  private power(): Value {
    let value = this.primary();
    for (;;) {
      if (this.scanner.match(TRANSPOSE)) {
        value = transpose(this.budget, value);
        continue;
      }
      const operator = this.operator(POWER);
      if (!operator) return value;
      const exponent = this.signed(() => this.primary());
      value = operate(this.budget, operator, value, exponent);
    }
  }

  private chain(operators: RegExp, operand: () => Value): Value {
    let value = operand();
    for (let operator; (operator = this.operator(operators));) {
      value = operate(this.budget, operator, value, operand());
    }
    return value;
  }

  private signed(operand: () => Value): Value {
    const { scanner } = this;
    const prefixes: string[] = [];
    scanner.skipBlanks();
    for (let prefix; (prefix = scanner.match(PREFIX)); scanner.skipBlanks()) prefixes.push(prefix);
    return prefixes.reduceRight(
      (value: Value, prefix) =>
        prefix === '+' || prefix === '-'
          ? operate(this.budget, '*', value, Matrix.scalar(prefix === '-' ? -1 : 1))
          : testEach(this.budget, value, (x) => !truthOf(x)),
      operand(),
    );
  }

  /** Takes the operator that comes next, unless it starts a new element as in `[a -b]`, `[a (b)]`. */
  private operator(pattern: RegExp): string | undefined {
    const { scanner } = this;
    const start = scanner.at;
    const apart = scanner.skipBlanks() && this.inBrackets;
    const found = scanner.match(pattern);
    const startsElement =
      apart && (pattern === PARENTHESIS || (pattern === SIGN && !/\s/.test(scanner.peek())));
    if (found !== undefined && !startsElement) return found;
    scanner.at = start;
    return undefined;
  }

  private primary(): Value {
    const { scanner } = this;
    const number = scanner.number();
    if (number !== undefined) return Matrix.scalar(number);
    const element = () => this.value();
    if (scanner.take('['))
      return this.nested(true, () => readMatrix(scanner, this.budget, element));
    if (scanner.take('{')) return this.nested(true, () => readCells(scanner, element));
    if (scanner.take('(')) {
      const value = this.nested(false, element);
      scanner.expect(')');
      return value;
    }
    const name = scanner.name();
    const value = name === undefined ? scanner.string() : this.named(name);
    if (value === undefined) throw scanner.unexpected('a value');
    return value;
  }

  private named(name: string): Value {
    if (name === 'end' && this.end !== undefined) return Matrix.scalar(this.end);
    let value = this.variables.get(name);
    if (value === undefined) {
      if (!isBuiltIn(name)) throw new InputError(`unknown variable or function ${quote(name)}`);
      const values = this.operator(PARENTHESIS) ? this.list(() => this.value()) : [];
      return callBuiltIn(this.budget, name, values);
    }
    for (let path = name, field; (field = this.scanner.match(FIELD));) {
      path += field;
      value = value instanceof Map ? value.get(field.slice(1)) : undefined;
      if (value === undefined) throw new InputError(`${quote(path)} is not defined`);
    }
    if (!this.operator(PARENTHESIS)) return value;
    const matrix = asMatrix(value);
    return pick(this.budget, matrix, this.subscripts(matrix));
  }

  /** Items between commas, up to and including the closing parenthesis. */
  private list<T>(item: (place: number) => T): T[] {
    const { scanner } = this;
    return this.nested(false, () => {
      const items: T[] = [];
      do {
        scanner.skipBlanks();
        items.push(item(items.length));
        scanner.skipBlanks();
      } while (scanner.take(','));
      scanner.expect(')');
      return items;
    });
  }

  /** Whether the open parenthesis holds a second subscript, which changes what `end` means. */
  private commaFollows(): boolean {
    const { text, at: start } = this.scanner;
    let at = start;
    for (let depth = 0; at < text.length && depth >= 0; at++) {
      if (depth === 0 && text[at] === ',') break;
      if ('([{'.includes(text[at])) depth++;
      else if (')]}'.includes(text[at])) depth--;
      if (depth < 0) return false;
    }
    return at < text.length;
  }

  private nested<T>(inBrackets: boolean, read: () => T): T {
    if (++this.depth > limits.nestingDepth) throw tooDeep();
    const outer = this.inBrackets;
    this.inBrackets = inBrackets;
    const result = read();
    this.inBrackets = outer;
    this.depth--;
    return result;
  }
}
