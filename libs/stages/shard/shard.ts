import { Engine } from '../../topology/engine.js';
import type { Thresholds } from '../../alerts/thresholds.js';
import type { Totals } from '../../topology/totals.js';
import { GapError } from '../../log/gap.js';
import type { Command } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { SavedGrid } from '../saved-grid.js';
import { readEntry } from '../saved-map.js';
import type { Outbox, Stage } from '../stage.js';
import type { PackedList } from '../../studies/security/live/list.js';

/** The last command applied. */
type Position = Omit<Command, 'operation'>;

/** Keeps the per-event numbers of one partition's regions. */
export class Shard implements Stage<Command> {
  private position: Position;
  /** Kept for the studies, which restore from the same checkpoint. */
  private thresholds: Thresholds | undefined;
  private unsavedList: PackedList | undefined;
  private readonly saved: SavedGrid;
  private readonly engine: Engine;

  /** `onApplied` hears of each command once, however often it is delivered. */
  constructor(
    private readonly partition: number,
    entries: CheckpointEntries = new Map(),
    private readonly onApplied?: (command: Command) => void,
  ) {
    this.position = readEntry(entries, 'position') ?? { step: 0, index: 0, last: true, seq: 0 };
    this.thresholds = readEntry(entries, 'thresholds');
    this.saved = new SavedGrid(entries);
    this.engine = new Engine(this.saved.grid);
  }

  get settled(): boolean {
    return this.position.last;
  }

  /** The last `seq` that concerned this partition. */
  get seq(): number {
    return this.position.seq;
  }

  totals(): Totals {
    return this.engine.totals();
  }

  apply(command: Command, out: Outbox): void {
    const { step, index, last, seq, operation } = command;
    const at = this.position;
    if (step < at.step || (step === at.step && index <= at.index)) return;
    if (step === at.step ? index > at.index + 1 : index > 0 || !at.last) {
      throw new GapError(
        `shard ${this.partition} got command ${index} of step ${step} after command ${at.index} of step ${at.step}`,
      );
    }
    this.position = { step, index, last, seq };

    const { engine, partition } = this;
    if (operation.type === 'change') engine.apply(operation.change);
    else if (operation.type === 'measurements') engine.measure(operation);
    else if (operation.type === 'install') engine.install(operation.section);
    else if (operation.type === 'drop') engine.drop(operation.bus);
    else if (operation.type === 'attributes') engine.grid.attributes = operation.attributes;
    else if (operation.type === 'thresholds') this.thresholds = operation.thresholds;
    else if (operation.type === 'list') this.unsavedList = operation.list;

    if (last && operation.type !== 'report') {
      const batch = operation.type === 'batch' ? operation.changes : undefined;
      for (const finding of engine.settle(batch)) {
        out.send('results', { type: 'finding', step, partition, finding });
      }
      out.send('results', { type: 'totals', step, partition, totals: engine.totals() });
    }
    this.onApplied?.(command);
  }

  save(changed: ChangedEntries): void {
    changed.set('position', JSON.stringify(this.position));
    if (this.thresholds) changed.set('thresholds', JSON.stringify(this.thresholds));
    if (this.unsavedList) changed.set('list', JSON.stringify(this.unsavedList));
    this.unsavedList = undefined;
    this.saved.save(changed);
  }
}
