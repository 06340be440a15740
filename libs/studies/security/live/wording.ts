// Figures in the words of an alert, and the choice of the alerts that fit a study result.
import { limits } from '../../../grid/limits.js';
import type { AlertCandidate } from '../../../alerts/study-result.js';

const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const threeDigits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

export const percent = (loading: number): string => `${whole.format(100 * loading)}%`;
export const perUnit = (vm: number): string => `${vm.toFixed(3)} p.u.`;
export const megawatts = (mw: number): string => `${threeDigits.format(mw)} MW`;
export const rounded = (value: number): number => Number(value.toFixed(4));
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${whole.format(count)} ${count === 1 ? one : many}`;

export interface Ranked {
  candidate: AlertCandidate;
  severity: number;
}

/** What an alert gains by being listed already, so that two of like severity do not trade places. */
const INCUMBENCY = 0.05;

export class Shortlist {
  private listed = new Set<string>();

  /** The worst, as many as the limits allow. */
  choose(all: Iterable<Ranked>): AlertCandidate[] {
    const ranked = Array.from(all, ({ candidate, severity }) => ({
      candidate,
      severity: severity + (this.listed.has(candidate.key) ? INCUMBENCY : 0),
    })).sort((a, b) => b.severity - a.severity);
    let bytes = 0;
    const candidates = ranked
      .slice(0, limits.flowNotices)
      .map(({ candidate }) => candidate)
      .filter((candidate) => {
        bytes += Buffer.byteLength(JSON.stringify(candidate)) + 1;
        return bytes <= limits.flowNoticeBytes;
      });
    this.listed = new Set(candidates.map(({ key }) => key));
    return candidates;
  }
}
