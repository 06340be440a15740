// How far a partition's rounds have come, and what that makes of the whole grid.
import { counted } from '../../../grid/prose.js';
import type { SecurityOptions } from '../../../powerflow/schemas.js';
import type { Solved } from './job.js';
import type { LiveSecurity, StudyState } from './schemas.js';

/** The seqs at which a partition had one state. Without an end, it has had no event since. */
type Span = [from: number, to?: number];

type Facts = {
  monitoredBuses: number;
  unmonitoredBuses: number;
  settings: SecurityOptions;
  /** In the partition, monitored or not. */
  lines: number;
  roundMs: number;
  notices: number;
  /** The digest of the user's list. */
  list?: string;
};

export type RoundStatus = Facts & {
  seq: number;
  state: StudyState;
  reason?: string;
  finishedMs: number;
  completeSeq: number | null;
  contingencies: number;
  checked: number;
  coverage: number;
  insecure: number;
  staleNotices: number;
  oldestSeq: number;
  /** The latest states that were covered in full. */
  covered: Span[];
};

export type Round = Pick<Solved, 'outcomes' | 'places'> & { status: RoundStatus };

export const NOT_MONITORED = 'no region has both impedances and a generator';
const KEPT_SPANS = 16;

export class Coverage {
  private covered: Span[] = [];
  private open: Span | undefined;

  begin(seq: number): Span {
    return (this.open = [seq]);
  }

  end(seq: number): void {
    if (this.open) this.open[1] = Math.max(this.open[0], seq - 1);
    this.open = undefined;
  }

  forget(): void {
    this.covered = [];
  }

  conclude(span: Span, solved: Solved, facts: Facts): RoundStatus {
    const { contingencies, unchecked, diverges, unsolved, outcomes } = solved;
    const checked = contingencies - unchecked;
    const monitored = facts.monitoredBuses > 0 || facts.unmonitoredBuses === 0;
    // A small island that lacks generation has collapsed, and has no contingencies left to cover.
    const complete = !diverges && unchecked <= checked;
    if (complete) this.covered = [...this.covered.slice(1 - KEPT_SPANS), span];
    const state = !monitored ? 'not-monitored' : unsolved.length > 0 ? 'no-solution' : 'current';
    const gap = `${counted(unchecked, 'contingency', 'contingencies')} could not be checked, for want of a power flow`;
    return {
      ...facts,
      ...{ seq: span[0], state, contingencies, checked, staleNotices: 0, oldestSeq: span[0] },
      ...(state !== 'current' && { reason: monitored ? gap : NOT_MONITORED }),
      finishedMs: Date.now(),
      completeSeq: monitored ? (this.covered.at(-1)?.[0] ?? null) : null,
      coverage: !monitored ? 0 : complete ? 1 : checked / Math.max(1, contingencies),
      insecure: new Set(outcomes.map(({ contingency }) => contingency.id)).size,
      covered: this.covered.map((one): Span => [...one]),
    };
  }
}

/** Before a partition's first round, and after a failure, its status says little. */
export interface PartitionProgress {
  status: Partial<RoundStatus>;
  /** The seq of its last event. */
  lastSeq: number;
}

const PRECEDENCE: StudyState[] = ['failed', 'starting', 'no-solution', 'lagging'];

/** `list` is the digest of the list in force. A round of an earlier list covers nothing. */
export function wholeGrid(
  partitions: PartitionProgress[],
  { seq: newestSeq, lines }: { seq: number; lines: number },
  list: string | undefined,
): LiveSecurity {
  const statuses = partitions.map(({ status }) => status);
  const sum = (
    name: 'lines' | 'contingencies' | 'checked' | 'insecure' | `${'' | 'un'}monitoredBuses`,
  ) => statuses.reduce((total, status) => total + (status[name] ?? 0), 0);
  const states = partitions.map(
    ({ status: { state = 'starting', seq = 0, list: own }, lastSeq }) =>
      state === 'current' && (seq < lastSeq || own !== list) ? 'lagging' : state,
  );
  // The empty grid has seq 0 too, so its rounds must not pass for the loaded one's.
  const isLoading = newestSeq === 0 && sum('lines') < lines;
  const worst =
    isLoading && !states.includes('failed')
      ? 'starting'
      : PRECEDENCE.find((one) => states.includes(one));
  const blind = sum('monitoredBuses') === 0 && worst !== 'failed' && worst !== 'starting';
  const spans = partitions.map(({ status, lastSeq }) =>
    (status.list === list ? (status.covered ?? []) : []).map(([from, to]): [number, number] => [
      from,
      to ?? (from >= lastSeq ? Math.max(from, newestSeq) : from),
    ]),
  );
  const isCovered = (seq: number) =>
    spans.every((own) => own.some(([from, to]) => from <= seq && seq <= to));
  const ends = spans.flatMap((own) => own.map(([, to]) => to)).filter(isCovered);
  const studied = statuses.filter(({ monitoredBuses }) => monitoredBuses);
  const given = (studied.length > 0 ? studied : statuses).flatMap(({ settings }) => settings ?? []);
  const include = [...new Set(given.flatMap((settings) => settings.include ?? []))];
  // An empty `include` would study nothing, and so find all to be safe.
  const areKnown = given.length > 0 && !isLoading && !states.includes('starting');
  return {
    state: blind ? 'not-monitored' : (worst ?? 'current'),
    reason: blind ? NOT_MONITORED : worst && statuses[states.indexOf(worst)]?.reason,
    completeSeq: blind || isLoading || ends.length === 0 ? null : Math.max(...ends),
    contingencies: sum('contingencies'),
    unchecked: sum('contingencies') - sum('checked'),
    insecure: sum('insecure'),
    roundMs: Math.max(0, ...statuses.map(({ roundMs = 0 }) => roundMs)),
    unmonitoredBuses: sum('unmonitoredBuses'),
    settings: areKnown ? { ...given[0], include } : {},
  };
}
