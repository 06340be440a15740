import type { Finding } from '../../alerts/condition.js';
import type { Totals } from '../../topology/totals.js';
import type { StepHeader, StepResult } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { readEntry, SavedMap } from '../saved-map.js';

export interface Step {
  header: StepHeader;
  /** One that was delivered twice is here twice, alike. */
  findings: Finding[];
  /** By partition. A partition's totals are the last thing that it sends. */
  totals: Record<number, Totals>;
}

type Incomplete = Omit<Step, 'header'> & { header?: StepHeader };

/** Collects results as they come, and gives out whole steps, in order and once. */
export class Merger {
  private step: number;
  private readonly waiting: SavedMap<Incomplete>;

  constructor(entries: CheckpointEntries) {
    this.step = readEntry<number>(entries, 'step') ?? 0;
    this.waiting = new SavedMap('waiting', entries);
  }

  add(result: StepResult): void {
    if (result.step <= this.step) return;
    const key = String(result.step);
    const step = this.waiting.get(key) ?? { findings: [], totals: {} };
    if (result.type === 'step') step.header = result;
    else if (result.type === 'totals') step.totals[result.partition] = result.totals;
    else step.findings.push(result.finding);
    this.waiting.set(key, step);
  }

  next(): Step | undefined {
    const key = String(this.step + 1);
    const step = this.waiting.get(key);
    if (!step?.header?.partitions.every((partition) => partition in step.totals)) return undefined;
    this.waiting.delete(key);
    this.step++;
    return step as Step;
  }

  save(changed: ChangedEntries): void {
    changed.set('step', String(this.step));
    this.waiting.save(changed);
  }
}
