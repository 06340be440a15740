import type { Finding } from '../../alerts/condition.js';
import type { Totals } from '../../topology/totals.js';
import { EncodedFinding } from './encoded-finding.js';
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

interface Incomplete {
  header?: StepHeader;
  findings: (Finding | EncodedFinding)[];
  totals: Step['totals'];
}

const decoded = (one: Finding | EncodedFinding) =>
  one instanceof EncodedFinding ? one.finding : one;

/** Collects results as they come, and gives out whole steps, in order and once. */
export class Merger {
  private step: number;
  private readonly waiting: SavedMap<Incomplete>;
  /** The step of the last result, unless a checkpoint came since. A shard's results come together. */
  private latest: { number: number; step: Incomplete } | undefined;

  constructor(entries: CheckpointEntries) {
    this.step = readEntry<number>(entries, 'step') ?? 0;
    this.waiting = new SavedMap('waiting', entries);
  }

  add(result: StepResult): void {
    if (result.step <= this.step) return;
    const step = this.open(result.step);
    if (result.type === 'step') step.header = result;
    else if (result.type === 'totals') step.totals[result.partition] = result.totals;
    else step.findings.push(result instanceof EncodedFinding ? result : result.finding);
  }

  next(): Step | undefined {
    const key = String(this.step + 1);
    const step = this.waiting.get(key);
    if (!step?.header?.partitions.every((partition) => partition in step.totals)) return undefined;
    this.waiting.delete(key);
    this.step++;
    return { header: step.header, findings: step.findings.map(decoded), totals: step.totals };
  }

  save(changed: ChangedEntries): void {
    changed.set('step', String(this.step));
    this.waiting.save(changed);
    this.latest = undefined;
  }

  /** A waiting step, marked as changed. */
  private open(number: number): Incomplete {
    if (this.latest?.number === number) return this.latest.step;
    const key = String(number);
    const step = this.waiting.get(key) ?? { findings: [], totals: {} };
    this.waiting.set(key, step);
    this.latest = { number, step };
    return step;
  }
}
