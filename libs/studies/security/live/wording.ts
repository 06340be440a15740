// Figures in the words of a notice, and the choice of the notices that fit a bulletin.
import { limits } from '../../../grid/limits.js';
import type { Notice } from '../../../alerts/study-result.js';

const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const threeDigits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

export const percent = (loading: number): string => `${whole.format(100 * loading)}%`;
export const perUnit = (vm: number): string => `${vm.toFixed(3)} p.u.`;
export const megawatts = (mw: number): string => `${threeDigits.format(mw)} MW`;
export const rounded = (value: number): number => Number(value.toFixed(4));
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${whole.format(count)} ${count === 1 ? one : many}`;

export interface Ranked {
  notice: Notice;
  gravity: number;
}

/** What a notice gains by being listed already, so that two of like gravity do not trade places. */
const INCUMBENCY = 0.05;

export class Shortlist {
  private listed = new Set<string>();

  /** The worst, as many as the limits allow. */
  choose(candidates: Iterable<Ranked>): Notice[] {
    const ranked = Array.from(candidates, ({ notice, gravity }) => ({
      notice,
      gravity: gravity + (this.listed.has(notice.key) ? INCUMBENCY : 0),
    })).sort((a, b) => b.gravity - a.gravity);
    let bytes = 0;
    const notices = ranked
      .slice(0, limits.flowNotices)
      .map(({ notice }) => notice)
      .filter((notice) => {
        bytes += Buffer.byteLength(JSON.stringify(notice)) + 1;
        return bytes <= limits.flowNoticeBytes;
      });
    this.listed = new Set(notices.map(({ key }) => key));
    return notices;
  }
}
