// Outages that are safe alone but not together.
import type { Outage, Period } from './schedule.js';
import { isUnsafe, type PlanStudy } from './study.js';

export interface Conflict {
  out: Outage[];
  reasons: string[];
}

/** In each period at risk: every such pair, or failing that one larger set that needs all its members. */
export function findConflicts(study: PlanStudy, atRisk: Period[]): Conflict[] {
  const found: Conflict[] = [];
  for (const period of atRisk) {
    const fails = (out: Outage[]) => isUnsafe(study.judge(period, out));
    const safe = period.out.filter((one) => study.judge(period, [one]).status === 'safe');
    const sets = safe.flatMap((first, k) =>
      safe.slice(k + 1).flatMap((second) => (fails([first, second]) ? [[first, second]] : [])),
    );
    if (sets.length === 0 && safe.length > 2 && fails(safe)) {
      let needed = safe;
      for (const one of safe) {
        const rest = needed.filter((other) => other !== one);
        if (fails(rest)) needed = rest;
      }
      sets.push(needed);
    }
    for (const out of sets) {
      const isKnown = found.some(
        (other) => other.out.length === out.length && other.out.every((one) => out.includes(one)),
      );
      if (!isKnown) found.push({ out, reasons: study.judge(period, out).reasons });
    }
  }
  return found;
}
