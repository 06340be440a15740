// Which exposures get an alert of their own, and why one that had an alert no longer does.
import type { AlertCandidate } from '../../alerts/study-result.js';
import { limits } from '../../grid/limits.js';
import { isDrift } from '../../grid/measurements.js';
import { grouped } from '../../grid/prose.js';
import type { StudyFindings } from '../study.js';

const OVERFLOW_KEY = 'overflow';

/** An exposure in brief. Every one has this, listed or not. */
export interface Standing {
  key: string;
  /** The elements to which it is due, each as its kind and id. */
  causes: string[];
  contingencies: number;
  hasSingles: boolean;
}

export interface Listed extends Standing {
  candidate: AlertCandidate;
  bytes: number;
  /** Its causes in words: "line 7 out". */
  state: string;
}

/** Remembers what was last listed. */
export class ExposureList {
  private last: Listed[] = [];

  hasOthersThan(found: { key: string }[]): boolean {
    const keys = new Set(found.map(({ key }) => key));
    return this.last.some(({ key }) => !keys.has(key));
  }

  /**
   * For a state that only measurements have changed: an alert keeps its words while its loss
   * drifts, and stays while `isNearThreshold`.
   */
  steadied(
    { worst, all }: { worst: Listed[]; all: Standing[] },
    isNearThreshold: (key: string) => boolean,
  ): { worst: Listed[]; all: Standing[] } {
    const before = new Map(this.last.map((item) => [item.key, item]));
    const steady = worst.map((item) => {
      const former = before.get(item.key);
      const [shown, now] = [former?.candidate.figures, item.candidate.figures];
      const worsens = now.severity === 'warning' && shown?.severity !== 'warning';
      return former && !worsens && isDrift(shown!.loadMw, now.loadMw) ? former : item;
    });
    for (const { key } of all) before.delete(key);
    const held = [...before.values()].filter(({ key }) => isNearThreshold(key));
    return { worst: [...steady, ...held].slice(0, limits.exposureNotices), all: [...all, ...held] };
  }

  /** `worst` is in order. `isAbnormal` tells whether a cause is still in force. */
  update(
    worst: Listed[],
    all: Standing[],
    isAbnormal: (cause: string) => boolean,
  ): Omit<StudyFindings, 'status'> {
    const listed = fitting(worst, all.length);
    const keys = new Set(listed.map(({ key }) => key));
    const rest = all.filter(({ key }) => !keys.has(key));
    const standing = new Set(all.map(({ key }) => key));
    const gone = this.last.filter(({ key }) => !standing.has(key));
    this.last = listed;
    const notices = listed.map(({ candidate }) => candidate);
    const ended = Object.fromEntries(
      gone.map((former) => [former.key, ending(former, listed, rest, isAbnormal)]),
    );
    if (rest.length === 0) return { notices, ended };
    const unlisted =
      rest.length > limits.unlistedExposureKeys ? undefined : rest.map(({ key }) => key);
    return { notices: [...notices, overflow(rest)], ended, overflow: OVERFLOW_KEY, unlisted };
  }
}

/** The alert that counts the rest takes one of the places. */
function fitting(worst: Listed[], total: number): Listed[] {
  let bytes = 0;
  const small = worst.filter((item) => (bytes += item.bytes) <= limits.exposureNoticeBytes);
  return small.length === total ? small : small.slice(0, limits.exposureNotices - 1);
}

function overflow(rest: Standing[]): AlertCandidate {
  const contingencyCount = rest.reduce((sum, { contingencies }) => sum + contingencies, 0);
  const stand = rest.length === 1 ? 'exposure stands' : 'exposures stand';
  return {
    key: OVERFLOW_KEY,
    message: `${grouped(rest.length)} more ${stand}, none worse than those with alerts of their own. GET /api/v1/exposures lists them all.`,
    clearedMessage: 'Every exposure that stands has an alert of its own again.',
    figures: {
      kind: 'contingency',
      severity: rest.some(({ hasSingles }) => hasSingles) ? 'warning' : 'info',
      study: 'islanding',
      contingencyCount,
    },
  };
}

function ending(
  former: Listed,
  listed: Listed[],
  rest: Standing[],
  isAbnormal: (cause: string) => boolean,
): { message: string; mergedInto?: string } {
  const subject = `The exposure that came with ${former.state}`;
  const sharesCause = ({ causes }: Standing) => causes.some((id) => former.causes.includes(id));
  const contingencies = ({ candidate }: Listed) =>
    candidate.figures.contingencies!.map(({ lines, buses }) => JSON.stringify([lines, buses]));
  const own = contingencies(former);
  const heir =
    listed.find((other) => contingencies(other).some((name) => own.includes(name))) ??
    listed.find(sharesCause);
  if (heir) {
    const message = `${subject} is replaced by the one that comes with ${heir.state}.`;
    return { message, mergedInto: heir.key };
  }
  if (rest.some(sharesCause)) {
    const message = `${subject} is replaced by one that is counted among those not listed.`;
    return { message, mergedInto: OVERFLOW_KEY };
  }
  const why = former.causes.some(isAbnormal)
    ? 'no contingency passes the thresholds on that account any more'
    : `${former.causes.length === 1 ? 'its cause is' : 'its causes are'} no longer in force`;
  return { message: `${subject} has ended: ${why}.` };
}
