// What one island's power flow shows: overloads by line, and voltages and failures by island.
import type { AlertCandidate } from '../../../alerts/study-result.js';
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import { nameElement } from '../../../grid/names.js';
import { counted, megawatts } from '../../../grid/prose.js';
import type { IslandFlow, Solution } from '../../../powerflow/solve-island.js';
import { mostMwOf, unitsAt } from '../../../powerflow/supply.js';
import {
  excessOf,
  LimitChecker,
  ROUNDING,
  severityOf,
  worstFirst,
  type Bounds,
  type LimitViolation,
} from '../../../powerflow/violations.js';
import { viewOf } from '../../../topology/bus-branch/bus-branch.js';
import { within } from './shortlist.js';
import { capitalised, percent, perUnit, rounded } from './wording.js';

export interface FlowFinding {
  kind: LimitViolation['kind'] | 'unsolved' | 'shortfall';
  /** The ids of its line or buses. The first is the one that its words name. */
  members: string[];
  /** Those that are only inside the deadband. */
  fading: string[];
  severity: number;
  /** `count` is how many members count. Good until the island changes. */
  words(count: number): Omit<AlertCandidate, 'key'>;
}

export interface IslandState {
  findings: FlowFinding[];
  /** Its nodes, if it has no solution. */
  unsolved?: string[];
  maxLoading: number;
  minVm: number;
  maxVm: number;
}

/** 120% of a rating, or 0.04 p.u. beyond a limit. */
const CRITICAL_SEVERITY = 0.2;
const UNSOLVED_SEVERITY = 1000;
/** The share by which a shortfall, or a count of buses, must change to be restated. */
const RESTATED_SHARE = 0.1;

const levelOf = (violation: LimitViolation) =>
  severityOf(violation) >= CRITICAL_SEVERITY ? ('critical' as const) : ('warning' as const);
const isFading = (violation: LimitViolation) => excessOf(violation, violation.value) <= ROUNDING;

export function judgeIsland(grid: Grid, flow: IslandFlow, bounds: Bounds): IslandState {
  const { solution } = flow;
  if (solution === undefined) {
    const view = viewOf(grid);
    const nodes = flow.buses.flatMap((bus) => view.nodesOf(bus));
    const ids = nodes.map((node) => view.source.buses.id(node));
    const range = { maxLoading: -Infinity, minVm: Infinity, maxVm: -Infinity };
    return { findings: [unsolved(grid, flow)], unsolved: ids, ...range };
  }
  const checker = new LimitChecker(solution.network, bounds);
  const { violations, maxLoading, minVm } = checker.check(solution.flows, solution.vm);
  const ofKind = (kind: string) => violations.filter((one) => one.kind === kind).sort(worstFirst);
  const findings = [
    ...strained(grid, flow, solution, bounds),
    ...ofKind('overload').map((violation) => overload(grid, violation, bounds)),
    ...[ofKind('low'), ofKind('high')].flatMap((like) =>
      like.length > 0 ? voltage(grid, like, bounds) : [],
    ),
  ];
  return { findings, maxLoading, minVm, maxVm: solution.vm.reduce((a, b) => Math.max(a, b), 0) };
}

/** Whether `ratingMva` is what a line's loading is a share of. */
const isRatedInMva = ({ lines }: Grid, slot: number) =>
  ['fromRatingMva', 'toRatingMva', 'fromRatingA', 'toRatingA'].every(
    (name) => !(lines.number(name, slot) > 0),
  );

function overload(grid: Grid, violation: LimitViolation, bounds: Bounds): FlowFinding {
  const { kind, slot, value } = violation;
  const id = grid.lines.id(slot);
  const words: FlowFinding['words'] = () => {
    const line = capitalised(nameElement(grid, 'line', slot));
    const rating = isRatedInMva(grid, slot)
      ? `${rounded(grid.lines.number('ratingMva', slot))} MVA`
      : 'permanent limit';
    return {
      message: `${line} is loaded to ${percent(value)} of its ${rating}`,
      clearedMessage: `${line} is no longer overloaded`,
      figures: {
        kind: 'overload',
        severity: levelOf(violation),
        lines: [id],
        loading: rounded(value),
        buses: grid.busIds(grid.lines, slot),
        busCount: 2,
      },
      gauge: { subjects: [`${kind}:${id}`], figures: [within(value, bounds.loadingMargin)] },
    };
  };
  const fading = isFading(violation) ? [id] : [];
  return { kind, members: [id], fading, severity: severityOf(violation), words };
}

function voltage(grid: Grid, violations: LimitViolation[], bounds: Bounds): FlowFinding {
  const [worst] = violations;
  const { kind, value, limit } = worst;
  const idOf = ({ slot }: LimitViolation) => grid.buses.id(slot);
  const members = violations.map(idOf);
  const words: FlowFinding['words'] = (count) => {
    const more = count > 1 ? ` and ${counted(count - 1, 'more bus', 'more buses')}` : '';
    const where = nameElement(grid, 'bus', worst.slot);
    const rivals = violations.filter((one) => Math.abs(one.value - value) <= bounds.vmMargin);
    return {
      message: `Voltage is ${kind} at ${where} (${perUnit(value)}, limit ${rounded(limit)})${more}`,
      clearedMessage: `Voltage is no longer ${kind} at ${where}`,
      figures: {
        kind: 'voltage',
        severity: levelOf(worst),
        vm: rounded(value),
        buses: members.slice(0, Math.min(count, limits.flowNoticeBuses)),
        busCount: count,
      },
      gauge: {
        subjects: rivals.slice(0, limits.flowNoticeBuses).map((one) => `${kind}:${idOf(one)}`),
        figures: [within(value, bounds.vmMargin), [count, count, members.length]],
      },
    };
  };
  const fading = violations.filter(isFading).map(idOf);
  return { kind, members, fading, severity: severityOf(worst), words };
}

function unsolved(grid: Grid, flow: IslandFlow): FlowFinding {
  const { reference, loadMw } = flow;
  const others = grid.buses.sort(flow.buses.filter((bus) => bus !== reference));
  const members = [reference, ...others].map((bus) => grid.buses.id(bus));
  const value = flow.reason === 'shortfall' ? flow.shortfallMw : 0;
  const size = `${counted(members.length, 'bus', 'buses')}, ${megawatts(loadMw)} of load`;
  const island = `The island of ${nameElement(grid, 'bus', reference)}`;
  const words: FlowFinding['words'] = (count) => ({
    message:
      value > 0
        ? `${island} (${size}) lacks ${megawatts(value)} of generation, so it has no power flow`
        : `${island} (${size}) has no power-flow solution, so its flows and voltages are unknown`,
    clearedMessage: `${island} has a power flow again`,
    figures: {
      kind: 'no-solution',
      severity: 'critical',
      buses: members.slice(0, limits.flowNoticeBuses),
      busCount: count,
      loadMw: rounded(loadMw),
    },
    gauge: {
      subjects: [`unsolved:${members[0]}`],
      figures: [value, count].map((figure) => within(figure, RESTATED_SHARE * figure)),
    },
  });
  return { kind: 'unsolved', members, fading: [], severity: UNSOLVED_SEVERITY + loadMw, words };
}

/** The flow holds only if the slack gives more than it can. The deadband is a share of its capacity. */
function strained(grid: Grid, flow: IslandFlow, solution: Solution, bounds: Bounds): FlowFinding[] {
  const { reference, shortfallMw, loadMw } = flow;
  const { slackExcessMw } = solution;
  const value = shortfallMw || slackExcessMw;
  if (!(value > ROUNDING)) return [];
  const id = grid.buses.id(reference);
  const busCount = flow.buses.length;
  const capacityMw = unitsAt(grid, reference).reduce((sum, unit) => sum + mostMwOf(grid, unit), 0);
  const deadband = Number.isFinite(capacityMw) ? bounds.loadingMargin * capacityMw : 0;
  const bus = nameElement(grid, 'bus', reference);
  const words: FlowFinding['words'] = () => ({
    message:
      shortfallMw > 0
        ? `The island of ${bus} lacks ${megawatts(value)} of generation; its flows hold only if that bus supplies it`
        : `The slack at ${bus} is ${megawatts(value)} beyond its capacity; the island's flows hold only if that comes from somewhere`,
    clearedMessage: `The slack at ${bus} is no longer beyond its capacity`,
    figures: {
      kind: 'no-solution',
      severity: 'warning',
      ...{ buses: [id], busCount, loadMw: rounded(loadMw), slackExcessMw: rounded(slackExcessMw) },
    },
    gauge: {
      subjects: [`shortfall:${id}`],
      figures: [within(value, Math.max(deadband, RESTATED_SHARE * value))],
    },
  });
  const fading = value <= deadband ? [id] : [];
  return [{ kind: 'shortfall', members: [id], fading, severity: CRITICAL_SEVERITY, words }];
}
