// Which findings get an alert of their own. One more alert counts the rest.
import type { AlertCandidate } from '../../../alerts/study-result.js';
import { limits } from '../../../grid/limits.js';
import type { StudyFindings } from '../../study.js';

export interface Ranked {
  key: string;
  severity: number;
  /** Inside its deadband: it can keep an alert, but not raise one. */
  fading: boolean;
  /** As in a candidate. */
  covers: string[];
  words(): AlertCandidate;
}

export const OVERFLOW_KEY = 'overflow';

/** What an alert gains by being listed already, so that two of like severity do not trade places. */
const INCUMBENCY = 0.05;
/** This many results after a start allow for the alerts that an earlier process left standing. */
const WARY_RESULTS = 3;
const MOST_REMEMBERED = 20_000;

export class Shortlist {
  listed = new Set<string>();
  /** The keys and subjects that may have an alert, held ones included. */
  private mentioned = new Set<string>();
  private wary = WARY_RESULTS;

  rank({ key, severity }: Pick<Ranked, 'key' | 'severity'>): number {
    return severity + (this.listed.has(key) ? INCUMBENCY : 0);
  }

  remember({ key, gauge }: AlertCandidate): void {
    this.listed.add(key);
    for (const name of [key, ...(gauge?.subjects ?? [])]) this.mentioned.add(name);
  }

  /** `count` words the alert of the rest. `unsolved` are the buses that could not be looked at. */
  choose(
    all: Ranked[],
    room: number,
    unsolved: string[],
    count: (rest: Ranked[]) => AlertCandidate,
  ): Pick<StudyFindings, 'notices' | 'overflow' | 'unlisted' | 'unsolved'> {
    const ranked = all
      .filter(({ key, fading }) => !fading || this.wary > 0 || this.listed.has(key))
      .sort((a, b) => Number(a.fading) - Number(b.fading) || this.rank(b) - this.rank(a));
    const notices: AlertCandidate[] = [];
    let bytes = 0;
    for (const finding of ranked.slice(0, ranked.length > room ? room - 1 : room)) {
      const candidate = finding.words();
      if ((bytes += jsonBytes(candidate)) > limits.flowNoticeBytes) break;
      notices.push(candidate);
    }
    const covers = ranked.slice(0, notices.length).map((finding) => finding.covers);
    const rest = ranked.slice(notices.length).filter(({ fading }) => !fading);
    if (rest.length > 0) {
      notices.push(count(rest));
      covers.push(rest.flatMap((finding) => [finding.key, ...finding.covers]));
    }
    this.addCovers(notices, covers);
    if (unsolved.length === 0 && this.wary > 0) this.wary--;
    if (unsolved.length === 0 && this.mentioned.size > MOST_REMEMBERED) this.mentioned = new Set();
    this.listed = new Set();
    for (const candidate of notices) this.remember(candidate);
    return {
      notices,
      ...(rest.length > 0 && { overflow: OVERFLOW_KEY, unlisted: [] }),
      ...(unsolved.length > 0 && {
        unsolved: jsonBytes(unsolved) > limits.flowCoveredBytes ? 'all' : unsolved,
      }),
    };
  }

  private addCovers(notices: AlertCandidate[], covers: string[][]): void {
    let bytes = 0;
    for (const mentioned of this.wary > 0 ? [true, false] : [true]) {
      notices.forEach((candidate, place) => {
        for (const name of covers[place]) {
          if (this.mentioned.has(name) !== mentioned) continue;
          if ((bytes += jsonBytes(name) + 1) > limits.flowCoveredBytes) return;
          (candidate.covers ??= []).push(name);
        }
      });
    }
  }
}

const jsonBytes = (value: unknown) => Buffer.byteLength(JSON.stringify(value));

/** For a gauge: a figure that is restated when it has moved by more than `deadband`. */
export const within = (value: number, deadband: number): [number, number, number] => [
  value,
  value - deadband,
  value + deadband,
];

/** A count may be out by `share` of itself; while only measurements move, by far more. */
export const countWithin = (
  count: number,
  share: number,
  drift: boolean,
): [number, number, number] =>
  drift ? [count, count / 2 - 2, 2 * count + 2] : within(count, share * count);
