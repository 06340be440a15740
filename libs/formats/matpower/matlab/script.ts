import { InputError, quote } from '../../../grid/errors.js';
import type { Source } from '../../input/source.js';
import { Expressions } from './expressions.js';
import { put } from './indexing.js';
import { holds } from './logic.js';
import { Scanner } from './scanner.js';
import { skipBranch } from './skipping.js';
import { asMatrix, Budget, type Struct, type Value } from './values.js';

/** What a script may call beyond arithmetic. Neither kind takes arguments. */
export interface Toolbox {
  /** The outputs of each function, in order. */
  functions: Map<string, Value[]>;
  /** The variables that each script defines. */
  scripts: Map<string, Struct>;
}

export interface ScriptResult {
  /** From the `function` line, if there is one. */
  name?: string;
  outputs: string[];
  variables: Struct;
  /** Where each variable or field, by its dotted path, was last assigned as a whole. */
  offsets: Map<string, number>;
}

/** Runs a MATLAB file made of assignments and `if` blocks. Any other statement is refused at its line. */
export function runScript(source: Source, toolbox: Toolbox): ScriptResult {
  return new Script(source, toolbox).run();
}

class Script {
  private readonly result: ScriptResult = { outputs: [], variables: new Map(), offsets: new Map() };
  private readonly scanner: Scanner;
  private readonly budget: Budget;
  private readonly expressions: Expressions;
  private start = 0;
  /** Where each `if` that is being run starts. */
  private readonly openIfs: number[] = [];
  private phase: 'start' | 'body' | 'returned' | 'ended' = 'start';

  constructor(
    private readonly source: Source,
    private readonly toolbox: Toolbox,
  ) {
    this.scanner = new Scanner(source);
    this.budget = new Budget(source.text.length);
    this.expressions = new Expressions(this.scanner, this.budget, this.result.variables);
  }

  run(): ScriptResult {
    const { scanner } = this;
    for (scanner.skipBlanks(); scanner.peek() !== ''; scanner.skipBlanks()) {
      if (this.atStatementEnd()) {
        scanner.at++;
        continue;
      }
      this.start = scanner.at;
      try {
        if (this.conditional()) continue;
        this.statement();
      } catch (error) {
        throw this.source.locate(error, this.start);
      }
      if (!this.atStatementEnd()) throw scanner.unexpected('the end of the statement');
      // As in MATLAB, what follows a return never runs.
      if (this.phase === 'returned') return this.result;
      if (this.phase === 'start') this.phase = 'body';
    }
    if (this.openIfs.length > 0) throw this.unclosed();
    return this.result;
  }

  /** Takes a word of an `if` block, if one is next, and moves to the code that then runs. */
  private conditional(): boolean {
    const { scanner, openIfs } = this;
    const word = scanner.name() ?? '';
    if (word === 'if' && this.phase !== 'ended') {
      openIfs.push(this.start);
      this.chooseBranch();
    } else if (openIfs.length > 0 && /^(else|end)(if)?$/.test(word)) {
      if (word.startsWith('else')) while (this.skipBranch() !== 'end');
      openIfs.pop();
    } else {
      scanner.at = this.start;
      return false;
    }
    return true;
  }

  private chooseBranch(): void {
    while (!holds(this.expressions.value())) {
      const next = this.skipBranch();
      if (next === 'end') this.openIfs.pop();
      if (next !== 'elseif') return;
      this.start = this.scanner.at;
    }
  }

  private skipBranch(): 'elseif' | 'else' | 'end' {
    const next = skipBranch(this.scanner);
    if (next === undefined) throw this.unclosed();
    return next;
  }

  private unclosed(): InputError {
    return this.source.fault('no "end" closes this "if"', this.openIfs.at(-1));
  }

  private atStatementEnd(): boolean {
    this.scanner.skipBlanks();
    return ';,\n'.includes(this.scanner.peek());
  }

  private statement(): void {
    const { scanner } = this;
    if (this.phase === 'ended') throw this.unsupported();
    if (scanner.take('[')) {
      const names = this.names(']');
      scanner.expect('=');
      return this.assignOutputs(names, scanner.expectName());
    }
    const name = scanner.name();
    if (name === undefined) throw this.unsupported();
    const script = this.toolbox.scripts.get(name);
    if (name === 'function' && this.phase === 'start') this.header();
    else if (name === 'return') this.phase = 'returned';
    else if (name === 'end' || name === 'endfunction') this.phase = 'ended';
    else if (script) for (const [key, value] of script) this.set(this.result.variables, key, value);
    else this.assignment(name);
  }

  private header(): void {
    const { scanner, result } = this;
    scanner.skipBlanks();
    result.outputs = scanner.take('[') ? this.names(']') : [scanner.expectName()];
    scanner.expect('=');
    // Exporters copy the file's name here, hyphens and all.
    scanner.skipBlanks();
    result.name = scanner.match(/[^\s(;,%]+/y) ?? scanner.expectName();
    scanner.skipBlanks();
    if (scanner.take('(')) this.names(')');
  }

  private names(closer: string): string[] {
    const { scanner } = this;
    const names: string[] = [];
    for (scanner.skipBlanks(); !scanner.take(closer); scanner.skipBlanks()) {
      if (!scanner.take(',')) names.push(scanner.take('~') ? '~' : scanner.expectName());
    }
    return names;
  }

  private assignOutputs(names: string[], called: string): void {
    const values = this.toolbox.functions.get(called);
    if (!values) throw new InputError(`unknown function ${quote(called)}`);
    if (names.length > values.length) {
      throw new InputError(`${called} has ${values.length} outputs, not ${names.length}`);
    }
    this.scanner.take('()');
    names.forEach((name, place) => this.set(this.result.variables, name, values[place]));
  }

  private assignment(variable: string): void {
    const { scanner } = this;
    let owner = this.result.variables;
    let key = variable;
    let path = variable;
    while (scanner.take('.')) {
      const inner = owner.get(key) ?? new Map<string, Value>();
      if (!(inner instanceof Map)) throw new InputError(`${quote(path)} is not a struct`);
      owner.set(key, inner);
      owner = inner;
      key = scanner.expectName();
      path += `.${key}`;
    }
    scanner.skipBlanks();
    const present = owner.get(key);
    if (present !== undefined && scanner.take('(')) {
      const matrix = asMatrix(present);
      const subscripts = this.expressions.subscripts(matrix);
      scanner.expect('=');
      return put(this.budget, matrix, subscripts, asMatrix(this.expressions.value()));
    }
    if (!scanner.take('=')) throw this.unsupported();
    this.set(owner, key, this.rightHandSide());
    this.result.offsets.set(path, this.start);
  }

  private rightHandSide(): Value {
    const { scanner } = this;
    scanner.skipBlanks();
    const start = scanner.at;
    const name = scanner.name() ?? '';
    if (name === 'struct' && (scanner.take('()') || this.atStatementEnd())) return new Map();
    const outputs = this.toolbox.functions.get(name);
    if (outputs) {
      scanner.take('()');
      return outputs[0];
    }
    scanner.at = start;
    return this.expressions.value();
  }

  private set(owner: Struct, key: string, value: Value): void {
    owner.set(key, this.budget.copy(value));
  }

  private unsupported(): InputError {
    const [statement] = this.source.text.slice(this.start, this.start + 80).split('\n');
    return new InputError(
      `cannot interpret ${quote(statement.trim())}: a case may hold only assignments, arithmetic and if blocks`,
    );
  }
}
