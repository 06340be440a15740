// An outage schedule, period by period. The budget goes to the periods first, then to the conflicts.
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { nameElement } from '../../grid/names.js';
import { checkFields, checkNumber, checkWhole } from '../../grid/options.js';
import { Budget } from '../cascade/budget.js';
import { SECURITY_FIELDS } from '../security/settings.js';
import { findConflicts } from './conflicts.js';
import { isNormallyOpen, outagesOf, periodsOf, type Outage } from './schedule.js';
import type { Plan, PlanOptions } from './schemas.js';
import { isUnsafe, PlanStudy } from './study.js';

const TOP = 20;

const iso = (timeMs: number) => (Number.isFinite(timeMs) ? new Date(timeMs).toISOString() : null);

export function plan(
  grid: Grid,
  options: PlanOptions,
  onProgress?: (states: number) => void,
): Plan {
  checkFields('the options', options, [
    'outages',
    ...SECURITY_FIELDS,
    'top',
    'maxStates',
    'maxSeconds',
  ]);
  const {
    outages: given,
    top = TOP,
    maxStates = limits.planStates,
    maxSeconds,
    ...security
  } = options;
  checkWhole('top', top, 1);
  checkWhole('maxStates', maxStates, 0);
  checkNumber('maxSeconds', maxSeconds, 0);
  const scheduled = outagesOf(grid, given);
  const periods = periodsOf(grid, scheduled);
  const outages = scheduled.filter((one) => !isNormallyOpen(grid, one));
  const budget = new Budget(maxStates, maxSeconds);
  const study = new PlanStudy(grid, security, top, budget, () => onProgress?.(budget.used));

  const verdicts = periods.map((period) => study.judge(period));
  const atRisk = periods.filter((_, k) => isUnsafe(verdicts[k]));
  const alone = new Map<Outage, boolean>();
  for (const period of periods.filter((one) => one.out.length === 1 || atRisk.includes(one))) {
    for (const one of period.out) {
      const { status } = study.judge(period, [one]);
      if (status !== 'not-studied') alone.set(one, status === 'safe' && alone.get(one) !== false);
    }
  }
  const conflicts = findConflicts(study, atRisk);

  const places = new Map(outages.map((one, place) => [one, place]));
  const members = (out: Outage[]) => {
    const sorted = out.map((one) => places.get(one)!).sort((a, b) => a - b);
    return { out: sorted.map((place) => outages[place].id), outages: sorted };
  };
  const { base, harmful } = study.start;
  return {
    outages: outages.map((one) => {
      const { kind, id, slot, openEnd, cause } = one;
      return {
        kind,
        id,
        title: nameElement(grid, kind, slot),
        from: iso(one.fromMs),
        to: iso(one.toMs),
        ...(openEnd && { openEnd }),
        ...(cause && { cause }),
        outNow: study.isOutNow(one),
        safeAlone: alone.get(one) ?? null,
      };
    }),
    periods: periods.map(({ fromMs, toMs, out }, k) => ({
      from: iso(fromMs)!,
      to: iso(toMs),
      ...members(out),
      ...verdicts[k],
    })),
    conflicts: conflicts.map(({ out, reasons }) => ({
      from: iso(Math.max(periods[0].fromMs, ...out.map(({ fromMs }) => fromMs)))!,
      to: iso(Math.min(...out.map(({ toMs }) => toMs))),
      ...members(out),
      reasons,
    })),
    standing: {
      unservedMw: base.unservedMw,
      violations: base.violations.length,
      risks: harmful.size,
    },
    budget: { maxStates, states: budget.used, cutShort: budget.cutShort ?? null },
  };
}
