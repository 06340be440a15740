import type { LogRecord } from '../../log/ports.js';

/** State that is rebuilt by reading a topic, up to a target. */
export interface Rebuilt<Target> {
  /** The next record to read. */
  readonly offset: number;
  hasReached(target: Target): boolean;
  /** Takes in the record, or as much of it as lies before the target. */
  feed(record: LogRecord, target: Target): unknown;
  /** Undefined if the state cannot be captured just now. */
  capture(): RestorePoint<Target, this> | undefined;
}

export interface RestorePoint<Target, State> {
  offset: number;
  isPast(target: Target): boolean;
  restore(): State | Promise<State>;
}

const FIRST_SPACING_RECORDS = 10_000;
const MOST_RESTORE_POINTS = 32;

/**
 * Finds any moment of a topic. One state follows the head and a second roams the past; restore points
 * bound how much the second has to read again, and thin out as the log grows.
 */
export class Timeline<
  Target,
  State extends Rebuilt<Target> & Pick<RestorePoint<Target, State>, 'isPast'>,
> {
  /** The snapshots in the log, oldest first. */
  stored: RestorePoint<Target, State>[] = [];
  private past: State | undefined;
  private restorePoints: RestorePoint<Target, State>[] = [];
  private sinceRestorePoint = 0;

  constructor(
    readonly head: State,
    private readonly create: () => State,
    private readonly read: (from: number) => Promise<LogRecord[]>,
    private spacing = FIRST_SPACING_RECORDS,
  ) {}

  /** The state at the target or, unless `exactly`, later. It is valid until the next call. */
  async seek(target: Target, exactly = true): Promise<State> {
    const state = exactly && this.head.isPast(target) ? await this.rewind(target) : this.head;
    await this.advance(state, target);
    return state;
  }

  /** Moves on a state that `seek` returned. */
  async advance(state: State, target: Target): Promise<void> {
    while (!state.hasReached(target)) {
      for (const record of await this.read(state.offset)) {
        state.feed(record, target);
        if (state === this.head) this.captureIfDue();
        if (state.hasReached(target)) return;
      }
    }
  }

  private async rewind(target: Target): Promise<State> {
    const [held, stored] = [this.restorePoints, this.stored].map((points) =>
      points.findLast((point) => !point.isPast(target)),
    );
    const nearest = (held?.offset ?? -1) >= (stored?.offset ?? 0) ? held : stored;
    const { past } = this;
    if (past && !past.isPast(target) && past.offset >= (nearest?.offset ?? 0)) return past;
    // Let go first: two past states of a large grid might not fit at once.
    this.past = undefined;
    return (this.past = nearest ? await nearest.restore() : this.create());
  }

  private captureIfDue(): void {
    const restorePoint = ++this.sinceRestorePoint >= this.spacing && this.head.capture();
    if (!restorePoint) return;
    this.sinceRestorePoint = 0;
    if (this.restorePoints.push(restorePoint) <= MOST_RESTORE_POINTS) return;
    this.restorePoints = this.restorePoints.filter((_, index) => index % 2 === 0);
    this.spacing *= 2;
  }
}
