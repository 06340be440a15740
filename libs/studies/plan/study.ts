// The N-1 of the states that a schedule leads to, each studied once.
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { nameElement } from '../../grid/names.js';
import type { SecurityOptions, Violation } from '../../powerflow/schemas.js';
import type { Budget } from '../cascade/budget.js';
import { copyGrid } from '../cascade/copy-grid.js';
import { titleOf } from '../cascade/title.js';
import { casesOf } from '../security/contingency-list.js';
import { planSecurity, SecurityAnalysis } from '../security/security.js';
import type { SecuritySettings } from '../security/settings.js';
import { addedRisks, doesHarm, presentHarm, type Studied } from './comparison.js';
import { isOut, restore } from './return-to-service.js';
import { elementOf, type Outage, type Switching } from './schedule.js';
import type { PlanPeriod } from './schemas.js';

export type Verdict = Omit<PlanPeriod, 'from' | 'to' | 'out' | 'outages'>;

const NOT_STUDIED: Verdict = {
  status: 'not-studied',
  reasons: [],
  unservedMw: null,
  violations: [],
  risks: [],
  riskCount: 0,
};

export const isUnsafe = ({ status }: Verdict): boolean =>
  status === 'at-risk' || status === 'no-solution';

const keyOf = (outages: Outage[]) =>
  JSON.stringify(outages.map((one) => `${one.openEnd ?? 'both'} ${elementOf(one)}`).sort());

export class PlanStudy {
  /** The grid as it was given. */
  readonly start: Studied;
  private readonly settings: SecuritySettings;
  /** States without scheduled outages, by what is back in service. */
  private readonly references = new Map<string, Studied>();
  private readonly outNow = new Map<Outage, boolean>();
  private readonly verdicts = new Map<string, Verdict>();

  constructor(
    private readonly grid: Grid,
    private readonly options: SecurityOptions,
    private readonly top: number,
    private readonly budget: Budget,
    private readonly onState?: () => void,
  ) {
    this.settings = planSecurity(grid, options).settings;
    this.start = this.solve([], []);
    this.references.set(keyOf([]), this.start);
    if (this.start.base.status === 'converged') return;
    throw new InputError(
      'the starting state has no power flow, so no schedule can be studied against it; `powerflow` names the island',
    );
  }

  /** Holds some of a period's outages, with its others in service, against having none of them. */
  judge(period: Switching, out = period.out): Verdict {
    const back = [...period.back, ...period.out]
      .filter((one) => this.isOutNow(one))
      .map((one) => ({ ...one, openEnd: undefined }));
    const key = keyOf(back) + keyOf(out);
    const known = this.verdicts.get(key);
    if (known) return known;
    if (!this.references.has(keyOf(back))) {
      if (!this.budget.take()) return NOT_STUDIED;
      const studied = this.solve(back, []);
      this.references.set(keyOf(back), studied.base.status === 'converged' ? studied : this.start);
    }
    if (!this.budget.take()) return NOT_STUDIED;
    const verdict = this.compare(this.solve(back, out), this.references.get(keyOf(back))!);
    this.verdicts.set(key, verdict);
    this.onState?.();
    return verdict;
  }

  isOutNow(outage: Outage): boolean {
    if (!this.outNow.has(outage)) this.outNow.set(outage, isOut(this.grid, outage));
    return this.outNow.get(outage)!;
  }

  private solve(back: Outage[], out: Outage[]): Studied {
    const grid = copyGrid(this.grid);
    for (const one of back) restore(grid, one);
    for (const { kind, id, openEnd } of out)
      grid.apply({ kind, action: 'outage', id, attributes: openEnd && { openEnd } });
    const analysis = new SecurityAnalysis(grid, this.settings);
    const { base } = analysis;
    const harmful: Studied['harmful'] = new Map();
    if (base.status === 'diverged') return { base, harmful };
    const cases = casesOf(grid, this.options);
    analysis.runAll(cases).forEach((result, k) => {
      const { name, line, generator, bus, busbar, breakers } = result;
      // The list comes last, and its names may repeat.
      const key = name === undefined ? [line, generator, bus, busbar, !breakers] : cases.length - k;
      if (doesHarm(result, base)) harmful.set(JSON.stringify(key), result);
    });
    return { base, harmful };
  }

  private compare(state: Studied, reference: Studied): Verdict {
    const { grid } = this;
    const name = ({ line, bus }: Violation) =>
      line === undefined
        ? nameElement(grid, 'bus', grid.buses.find(bus!))
        : nameElement(grid, 'line', grid.lines.find(line));
    const reasons = presentHarm(state, reference, name);
    const added = addedRisks(state, reference, name);
    const risks = added
      .slice(0, this.top)
      .map(({ result, harm }) => ({ ...result, title: titleOf(grid, result), harm }));
    if (risks.length > 0) {
      const [{ title, harm, breakers, name: listed }] = risks;
      reasons.push(`after ${listed ? '' : breakers ? 'a ' : 'losing '}${title}: ${harm}`);
    }
    const { status, unservedMw, violations } = state.base;
    return {
      status: status === 'diverged' ? 'no-solution' : reasons.length > 0 ? 'at-risk' : 'safe',
      reasons,
      unservedMw,
      violations,
      risks,
      riskCount: added.length,
    };
  }
}
