// What the present power flow shows: overloads by line, and voltages and failures by island.
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import type { AlertCandidate } from '../../../alerts/study-result.js';
import type { IslandFlow } from '../../../powerflow/solve-island.js';
import {
  excessOf,
  severityOf,
  ROUNDING,
  LimitChecker,
  worstFirst,
  type Bounds,
  type LimitViolation,
} from '../../../powerflow/violations.js';
import type { LiveIsland } from './islands.js';
import {
  counted,
  megawatts,
  percent,
  perUnit,
  rounded,
  Shortlist,
  type Ranked,
} from './wording.js';

/** An alert that stands, with what it takes to tell whether it should be restated. */
export interface Standing extends Ranked {
  kind: LimitViolation['kind'] | 'unsolved' | 'shortfall';
  /** The ids of its line or buses. */
  members: string[];
  /** The figure in its message. */
  value: number;
  island: LiveIsland;
}

type Draft = Pick<Standing, 'kind' | 'members' | 'value' | 'severity'> & {
  deadband: number;
  words: () => Omit<AlertCandidate, 'key'>;
};

/** 120% of a rating, or 0.04 p.u. beyond a limit. */
const CRITICAL_SEVERITY = 0.2;
const UNSOLVED_SEVERITY = 1000;
/** The share by which a shortfall must change to be restated. */
const SHORTFALL_DEADBAND = 0.1;

const levelOf = (violation: LimitViolation) =>
  severityOf(violation) >= CRITICAL_SEVERITY ? ('critical' as const) : ('warning' as const);

export class BaseCaseAlerts {
  private readonly byKey = new Map<string, Standing>();
  private readonly shortlist = new Shortlist();
  private listed: { notices: AlertCandidate[]; totals: Record<string, number> } | undefined;

  constructor(private readonly grid: Grid) {}

  judge(island: LiveIsland, flow: IslandFlow, former: Set<LiveIsland>, bounds: Bounds): void {
    const before = new Map<string, Standing>();
    for (const { standing = [] } of former) {
      for (const stood of standing) {
        for (const id of stood.members) before.set(`${stood.kind}:${id}`, stood);
      }
    }
    const { solution } = flow;
    if (solution === undefined) return this.post(island, this.unsolved(flow), before);
    if (flow.shortfallMw > 0) {
      const draft = this.shortfall(flow);
      const stands = before.has(`shortfall:${draft.members[0]}`);
      if (stands || flow.shortfallMw > bounds.loadingMargin * flow.capacityMw) {
        this.post(island, draft, before);
      }
    }
    const violations = new LimitChecker(solution.network, bounds)
      .check(solution.flows, solution.vm)
      .violations.filter(
        (violation) =>
          excessOf(violation, violation.value) > ROUNDING ||
          before.has(`${violation.kind}:${this.idOf(violation)}`),
      )
      .sort(worstFirst);
    for (const kind of violations.length > 0 ? ['overload', 'low', 'high'] : []) {
      const like = violations.filter((violation) => violation.kind === kind);
      if (kind === 'overload') {
        for (const violation of like) this.post(island, this.overload(violation, bounds), before);
      } else if (like.length > 0) this.post(island, this.voltage(like, bounds), before);
    }
  }

  /** Drops the alerts that no later island has taken over. */
  retire(island: LiveIsland): void {
    for (const { candidate } of island.standing ?? []) {
      if (this.byKey.get(candidate.key)?.island === island) this.byKey.delete(candidate.key);
      this.listed = undefined;
    }
    island.standing = undefined;
  }

  list(): { notices: AlertCandidate[]; totals: Record<string, number> } {
    if (this.listed) return this.listed;
    const totals = { overloads: 0, voltageViolations: 0, unsolvedIslands: 0, shortIslands: 0 };
    for (const { kind, members } of this.byKey.values()) {
      if (kind === 'overload') totals.overloads++;
      else if (kind === 'unsolved') totals.unsolvedIslands++;
      else if (kind === 'shortfall') totals.shortIslands++;
      else totals.voltageViolations += members.length;
    }
    const candidates = this.shortlist.choose(this.byKey.values());
    return (this.listed = { notices: candidates, totals: { ...totals, notices: this.byKey.size } });
  }

  /** Takes over the key of an alert that shares a member, and its words too within the deadband. */
  private post(island: LiveIsland, draft: Draft, before: Map<string, Standing>): void {
    const { kind, members, value, severity } = draft;
    const stood = members
      .map((id) => before.get(`${kind}:${id}`))
      .find((earlier) => earlier && this.byKey.get(earlier.candidate.key) === earlier);
    let key = stood?.candidate.key ?? `${kind}:${members[0]}`;
    while (!stood && this.byKey.has(key)) key += '+';
    const holds =
      stood?.members.length === members.length &&
      members.every((id) => before.get(`${kind}:${id}`) === stood) &&
      Math.abs(value - stood.value) <= draft.deadband;
    const standing = holds
      ? { ...stood, island }
      : { kind, members, value, severity, island, candidate: { key, ...draft.words() } };
    (island.standing ??= []).push(standing);
    this.byKey.set(key, standing);
    this.listed = undefined;
  }

  private idOf({ kind, slot }: LimitViolation): string {
    return (kind === 'overload' ? this.grid.lines : this.grid.buses).id(slot);
  }

  private overload(violation: LimitViolation, bounds: Bounds): Draft {
    const { kind, slot, value } = violation;
    const id = this.idOf(violation);
    const words = (): Omit<AlertCandidate, 'key'> => {
      const buses = this.grid.busIds(this.grid.lines, slot);
      const line = `Line ${id} (bus ${buses.join(' to ')})`;
      const rating = rounded(this.grid.lines.number('ratingMva', slot));
      return {
        message: `${line} is loaded to ${percent(value)} of its ${rating} MVA`,
        clearedMessage: `${line} no longer shows an overload`,
        figures: {
          kind: 'overload',
          severity: levelOf(violation),
          lines: [id],
          loading: rounded(value),
          buses,
          busCount: 2,
        },
      };
    };
    const deadband = bounds.loadingMargin;
    return { kind, members: [id], value, severity: severityOf(violation), deadband, words };
  }

  private voltage(violations: LimitViolation[], bounds: Bounds): Draft {
    const [worst] = violations;
    const { kind, value, limit } = worst;
    const members = violations.map((violation) => this.idOf(violation));
    const words = (): Omit<AlertCandidate, 'key'> => {
      const others = members.length - 1;
      const more = others > 0 ? ` and ${counted(others, 'more bus', 'more buses')}` : '';
      const where = `bus ${members[0]}`;
      return {
        message: `Voltage is ${kind} at ${where} (${perUnit(value)}, limit ${rounded(limit)})${more}`,
        clearedMessage: `Voltage no longer shows as ${kind} at ${where}${more}`,
        figures: {
          kind: 'voltage',
          severity: levelOf(worst),
          vm: rounded(value),
          buses: members.slice(0, limits.flowNoticeBuses),
          busCount: members.length,
        },
      };
    };
    return { kind, members, value, severity: severityOf(worst), deadband: bounds.vmMargin, words };
  }

  private unsolved(flow: IslandFlow): Draft {
    const { buses } = this.grid;
    const others = buses.sort(flow.buses.filter((bus) => bus !== flow.reference));
    const members = [flow.reference, ...others].map((bus) => buses.id(bus));
    const value = flow.reason === 'shortfall' ? flow.shortfallMw : 0;
    const size = `${counted(members.length, 'bus', 'buses')}, ${megawatts(flow.loadMw)} of load`;
    const island = `The island of bus ${members[0]}`;
    const words = (): Omit<AlertCandidate, 'key'> => ({
      message:
        value > 0
          ? `${island} (${size}) lacks ${megawatts(value)} of generation, so it has no power flow`
          : `${island} (${size}) has no power-flow solution, so its flows and voltages are unknown`,
      clearedMessage: `${island} is no longer energised without a power-flow solution`,
      figures: {
        kind: 'no-solution',
        severity: 'critical',
        buses: members.slice(0, limits.flowNoticeBuses),
        busCount: members.length,
        loadMw: rounded(flow.loadMw),
      },
    });
    const severity = UNSOLVED_SEVERITY + flow.loadMw;
    const deadband = SHORTFALL_DEADBAND * value;
    return { kind: 'unsolved', members, value, severity, deadband, words };
  }

  private shortfall({ reference, shortfallMw: value, buses, loadMw }: IslandFlow): Draft {
    const id = this.grid.buses.id(reference);
    const island = `The island of bus ${id}`;
    const words = (): Omit<AlertCandidate, 'key'> => ({
      message: `${island} lacks ${megawatts(value)} of generation; its flows hold only if that bus supplies it`,
      clearedMessage: `${island} no longer draws on that bus for generation that it lacks`,
      figures: {
        kind: 'no-solution',
        severity: 'warning',
        buses: [id],
        busCount: buses.length,
        loadMw: rounded(loadMw),
      },
    });
    const deadband = SHORTFALL_DEADBAND * value;
    return {
      kind: 'shortfall',
      members: [id],
      value,
      severity: CRITICAL_SEVERITY,
      deadband,
      words,
    };
  }
}
