import { FileError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';

/** Several faults in one input. Its place and its message lead with the first. */
export class FileErrors extends FileError {
  constructor(readonly faults: FileError[]) {
    super(faults[0].place, `${faults[0].reason} (and ${faults.length - 1} more)`);
  }
}

/** Gathers faults, so that one run shows the user several. */
export class Faults {
  private readonly found: FileError[] = [];

  /** Throws anything but a FileError, and gives up once the list is long. */
  add(error: unknown): void {
    if (!(error instanceof FileError) || error instanceof FileErrors) throw error;
    if (this.found.push(error) >= limits.listedFaults) this.check();
  }

  /** Throws what has been gathered, if anything. */
  check(): void {
    if (this.found.length > 1) throw new FileErrors(this.found);
    if (this.found.length === 1) throw this.found[0];
  }
}
