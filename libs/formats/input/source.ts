import { FileError, InputError } from '../../grid/errors.js';

/** A decoded file. Readers keep offsets into it, and lines are counted only for a message. */
export class Source {
  constructor(
    readonly file: string,
    readonly text: string,
    private readonly onWarning?: (message: string) => void,
  ) {}

  /** Without an offset, the fault is the whole file's. */
  fault(reason: string, offset?: number): FileError {
    const { file } = this;
    return new FileError(
      offset === undefined ? { file } : { file, line: this.lineAt(offset) },
      reason,
    );
  }

  /** As `fault`, where the offset is exact enough to name a column. */
  syntaxFault(reason: string, offset: number): FileError {
    const lineStart = offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
    const column = offset - lineStart + 1;
    return new FileError({ file: this.file, line: this.lineAt(offset), column }, reason);
  }

  /** Gives the model's error about an element its place in the file. Other errors pass through. */
  locate(error: unknown, offset: number | undefined): unknown {
    const unplaced = error instanceof InputError && !(error instanceof FileError);
    return unplaced ? this.fault(error.message, offset) : error;
  }

  warn(reason: string, offset?: number): void {
    this.onWarning?.(this.fault(reason, offset).message);
  }

  private lineAt(offset: number): number {
    const { text } = this;
    let line = 1;
    for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
      line++;
    }
    return line;
  }
}
