// An undated event counts by its arrival, which is only as good as the server's clock was.

/** Smaller steps back are the ordinary disorder between machines. */
const STEP_BACK_MS = 1000;
const MOST_STEPS = 1000;

interface StepBack {
  /** The last event before it. */
  seq: number;
  fromMs: number;
  toMs: number;
  /** The nearest earlier leap forward that it could be undoing. */
  leapMs?: number;
  /** Set if it was itself the fault: the last event before the clock leapt forward again. */
  slowUntilSeq?: number;
}

interface State {
  lastMs?: number;
  /** The gaps between records that no later gap exceeds, oldest first. */
  gapsMs: number[];
  steps: StepBack[];
}

/** Learns from the arrivals where the clock stepped back, and corrects those that it got wrong. */
export class Clock {
  private readonly state: State;

  constructor(saved?: string) {
    this.state = saved === undefined ? { gapsMs: [], steps: [] } : (JSON.parse(saved) as State);
  }

  save(): string {
    return JSON.stringify(this.state);
  }

  /** For each record, with the `seq` before it. */
  note(arrivalMs: number, seq: number): void {
    const { lastMs = arrivalMs, gapsMs, steps } = this.state;
    const gapMs = arrivalMs - lastMs;
    this.state.lastMs = arrivalMs;
    if (gapMs < -STEP_BACK_MS) {
      const leapMs = gapsMs.findLast((leapMs) => leapMs >= -gapMs);
      if (steps.push({ seq, fromMs: lastMs, toMs: arrivalMs, leapMs }) > MOST_STEPS) steps.shift();
    }
    if (gapMs <= STEP_BACK_MS) return;
    while (gapsMs.length > 0 && gapsMs.at(-1)! <= gapMs) gapsMs.pop();
    if (gapsMs.push(gapMs) > MOST_STEPS) gapsMs.shift();
    const step = steps.at(-1);
    if (!step || step.slowUntilSeq !== undefined || lastMs >= step.fromMs) return;
    // Of the leaps before and after a step back, the one nearer to its size is its counterpart.
    if (gapMs >= step.fromMs - step.toMs && gapMs < (step.leapMs ?? Infinity))
      step.slowUntilSeq = seq;
  }

  corrected(arrivalMs: number, seq: number): number {
    for (const step of this.state.steps) {
      if (step.slowUntilSeq === undefined) {
        if (seq <= step.seq) arrivalMs = Math.min(arrivalMs, step.toMs);
      } else if (seq > step.seq && seq <= step.slowUntilSeq) {
        arrivalMs = Math.max(arrivalMs, step.fromMs);
      }
    }
    return arrivalMs;
  }

  /** The range that the times of some events may have, once corrected. */
  widened([earliest, latest]: [number, number], afterSeq: number, seq: number): [number, number] {
    for (const step of this.state.steps) {
      if (step.slowUntilSeq === undefined) {
        if (afterSeq < step.seq) earliest = Math.min(earliest, step.toMs);
      } else if (seq > step.seq && afterSeq < step.slowUntilSeq) {
        latest = Math.max(latest, step.fromMs);
      }
    }
    return [earliest, latest];
  }
}
