import { inputName } from '../../../libs/formats/input/bytes.js';
import type { EventText } from '../../../libs/formats/events/text.js';
import { InputError } from '../../../libs/grid/errors.js';
import type { EventResult } from '../../../libs/alerts/schemas.js';
import { counted, figure } from '../../../libs/formats/output/text.js';
import { warn } from './terminal.js';

/** Counts what became of a file's events, and warns of each that was not accepted whole. */
export class Tally {
  readonly counts = { accepted: 0, duplicate: 0, rejected: 0 };

  constructor(private readonly path: string) {}

  note({ line, fault }: EventText, { status, reason }: EventResult): void {
    this.counts[status]++;
    if (status === 'accepted' && reason === undefined) return;
    warn(`${inputName(this.path)}:${line}: ${status}: ${fault ?? reason}`);
  }

  toString(): string {
    const { accepted, duplicate, rejected } = this.counts;
    return `${figure(accepted)} accepted, ${counted(duplicate, 'duplicate')}, ${figure(rejected)} rejected`;
  }

  /** A bad event does not stop the stream, but a file of nothing else is bad input. */
  conclude(strict = false): void {
    const { accepted, duplicate, rejected } = this.counts;
    if (rejected > 0 && (strict || accepted + duplicate === 0)) {
      throw new InputError(`${inputName(this.path)}: ${this.toString()}`);
    }
  }
}
