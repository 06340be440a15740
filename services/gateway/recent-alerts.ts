import type { Alert } from '../../libs/alerts/schemas.js';

const KEPT_CHARS = 8 * 1024 * 1024;

/** An alert's line in the log, which is also its frame on the stream. Only a filter needs it parsed. */
export class Framed {
  constructor(
    readonly text: string,
    private parsed?: Alert,
  ) {}

  get alert(): Alert {
    return (this.parsed ??= (JSON.parse(this.text) as { alert: Alert }).alert);
  }
}

/** The alerts of one record. Their texts are slices of it, and so keep all of its `chars` alive. */
interface Run {
  firstCursor: number;
  frames: Framed[];
  chars: number;
}

/** The newest alerts, by cursor. A subscriber that is further behind reads the log. */
export class RecentAlerts {
  /** The cursor of the newest. */
  cursor = 0;
  private runs: Run[] = [];
  private chars = 0;

  /** `texts` have consecutive cursors, which end at `cursor`. */
  add(texts: string[], cursor: number, recordChars: number): void {
    const frames = texts.map((text) => new Framed(text));
    this.runs.push({ firstCursor: cursor - texts.length + 1, frames, chars: recordChars });
    this.cursor = cursor;
    this.chars += recordChars;
    if (this.chars <= KEPT_CHARS) return;
    // An eighth at a time, so that the list is seldom copied.
    let dropped = 0;
    while (this.chars > (7 / 8) * KEPT_CHARS) this.chars -= this.runs[dropped++].chars;
    this.runs = this.runs.slice(dropped);
  }

  get(cursor: number): Framed | undefined {
    const { runs } = this;
    if (cursor > this.cursor || runs.length === 0 || cursor < runs[0].firstCursor) return undefined;
    let low = 0;
    for (let high = runs.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (runs[middle].firstCursor <= cursor) low = middle;
      else high = middle - 1;
    }
    return runs[low].frames[cursor - runs[low].firstCursor];
  }
}
