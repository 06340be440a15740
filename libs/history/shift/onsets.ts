import type { Change } from '../../grid/change.js';
import type { StepHeader } from '../../stages/messages.js';

export interface Onset {
  seq: number;
  timeMs: number;
  cause?: string;
}

/** When and why each element that is out went out. The grid itself does not know. */
export class OutageOnsets {
  private readonly onsets: Map<string, Onset>;
  private pending: Change[] = [];

  constructor(saved = '[]') {
    this.onsets = new Map(JSON.parse(saved) as [string, Onset][]);
  }

  add(change: Change): void {
    if (change.action !== 'update' && !change.repeat) this.pending.push(change);
  }

  /** Dates the changes that were added since the last step. */
  addStep({ seq, arrivalMs, event }: StepHeader): void {
    for (const { kind, id, action, timeMs, cause = event?.cause } of this.pending) {
      const key = `${kind}:${id}`;
      if (action !== 'outage') this.onsets.delete(key);
      // An outage that is reported again has not begun again.
      else if (!this.onsets.has(key))
        this.onsets.set(key, { seq, timeMs: timeMs ?? event?.timeMs ?? arrivalMs, cause });
    }
    this.pending = [];
  }

  of(kind: Change['kind'], id: string): Onset | undefined {
    return this.onsets.get(`${kind}:${id}`);
  }

  /** Such as line:7. */
  keys(): string[] {
    return [...this.onsets.keys()];
  }

  save(): string {
    return JSON.stringify([...this.onsets]);
  }
}
