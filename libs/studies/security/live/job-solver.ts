// Solves the slices of one job, from one base case.
import { NONE } from '../../../graph/arrays/lists.js';
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import { hasRatingsOutOfOrder } from '../../../powerflow/ratings.js';
import type { ContingencyResult, Violation } from '../../../powerflow/schemas.js';
import { toWatt } from '../../../powerflow/supply.js';
import { SecurityAnalysis } from '../analysis.js';
import { casesOf, type Case } from '../contingency-list.js';
import { elementKey, readJob, type Breach, type Brief, type Solved } from './job.js';
import { describeCase, placeOf, singleId, switchyardOf } from './naming.js';
import { ringsAround } from './recent-changes.js';

interface Entry {
  id: string;
  one: Case;
  counts: boolean;
}

/** In lines from a change: how far the quick pass looks for new risks. */
const NEAR_HOPS = 3;

function toBreach(violation: Violation & { within?: boolean }): Breach {
  const { line, bus, value, limit, base = null, within } = violation;
  const isLow = within ? limit <= 1 : value < limit;
  const kind = line !== undefined ? 'overload' : isLow ? 'low' : 'high';
  return { kind, id: line ?? bus!, value, limit, base, within };
}

export class JobSolver {
  private readonly grid: Grid;
  private readonly analysis: SecurityAnalysis;
  private readonly entries: Entry[];
  /** The nodes of the islands without a power flow. */
  private readonly unsolved: Set<number>;
  private readonly isShortTerm: boolean;
  private readonly switchyards = new Map<string, string>();

  constructor(job: string) {
    const { brief, grid } = readJob(job);
    const { settings, margins, only } = brief;
    this.grid = grid;
    this.isShortTerm = settings.rating === 'short-term';
    this.analysis = new SecurityAnalysis(grid, settings, { quick: true, margins });
    const { view, unsolved } = this.analysis;
    this.unsolved = new Set(
      unsolved.flatMap(({ buses }) => buses.flatMap((bus) => view.nodesOf(bus))),
    );
    const entries = this.entriesOf(brief);
    this.entries = only ? this.choose(entries, only) : entries;
  }

  solve(index: number, count: number): Solved {
    const { analysis, grid, unsolved } = this;
    const entries = this.entries.filter((_, place) => place % count === index);
    const due = entries.filter(({ one }) => {
      const nodes = unsolved.size > 0 ? this.nodesOf(one) : [];
      return nodes.length === 0 || !nodes.every((node) => unsolved.has(node));
    });
    const counted = (some: Entry[]) => some.filter(({ counts }) => counts).length;
    const diverges = analysis.unsolved.some(({ starved }) => !starved);
    // Faults are solved as whole grids, so one island that diverges hides what they do to the rest.
    const unknown = diverges && grid.hasSwitches ? grid.buses.inOrder() : [...unsolved];
    const solved: Solved = {
      contingencies: counted(entries),
      unchecked: counted(entries) - counted(due),
      outcomes: [],
      places: {},
      unsolved: index === 0 ? unknown.map((node) => grid.buses.id(node)) : [],
      diverges,
    };
    const results = analysis.runAll(due.map(({ one }) => one));
    results.forEach((result, place) => this.record(due[place], result, solved));
    return solved;
  }

  private record({ id, one }: Entry, result: ContingencyResult, solved: Solved): void {
    const { analysis, grid, switchyards } = this;
    const lackingMw = toWatt(result.shortfallMw - analysis.base.shortfallMw);
    if (result.status === 'converged' && lackingMw === 0 && result.violations.length === 0) return;
    const nodes = this.nodesOf(one);
    const wasUnsolved =
      (solved.diverges && grid.hasSwitches) || nodes.some((node) => this.unsolved.has(node));
    const diverged = result.status === 'diverged' && !wasUnsolved;
    const breaches = result.violations.map(toBreach);
    if (result.status === 'diverged' && wasUnsolved) solved.unchecked++;
    if (!diverged && lackingMw === 0 && breaches.length === 0) return;
    for (const breach of breaches) {
      const kind = breach.kind === 'overload' ? 'line' : 'bus';
      solved.places[elementKey(breach)] ??= placeOf(grid, kind, breach.id);
      if (kind === 'line' && this.hasLowRating(breach.id)) breach.lowRating = true;
      if (kind === 'line' || !grid.hasSwitches) continue;
      breach.switchyard = switchyards.get(breach.id) ?? switchyardOf(grid, breach.id);
      switchyards.set(breach.id, breach.switchyard);
    }
    solved.outcomes.push({
      contingency: { ...describeCase(grid, one, id), lostMw: result.lostMw },
      at: nodes.slice(0, limits.flowNoticeBuses).map((node) => grid.buses.id(node)),
      diverged,
      lackingMw,
      breaches,
    });
  }

  private hasLowRating(line: string): boolean {
    const slot = this.isShortTerm ? this.grid.lines.find(line) : NONE;
    return slot !== NONE && hasRatingsOutOfOrder(this.grid, slot);
  }

  private entriesOf({ include, listed }: Brief): Entry[] {
    const contingencies = listed.map(({ part }) => part);
    const cases = casesOf(this.grid, { include, contingencies }, this.analysis.view);
    const singles = cases.length - listed.length;
    return cases.map((one, place) => {
      if (place < singles) return { id: singleId(one), one, counts: true };
      const { number, counts } = listed[place - singles];
      return { id: `list:${number}`, one, counts };
    });
  }

  private choose(entries: Entry[], { ids, near }: NonNullable<Brief['only']>): Entry[] {
    const wanted = new Set(ids);
    const hops = ringsAround(this.grid, near, NEAR_HOPS);
    const others = entries
      .filter(({ id }) => hops.size > 0 && !wanted.has(id))
      .map((entry) => ({
        entry,
        hops: Math.min(...this.nodesOf(entry.one).map((node) => hops.get(node) ?? Infinity)),
      }))
      .filter((other) => other.hops < Infinity)
      .sort((a, b) => a.hops - b.hops)
      .slice(0, limits.quickContingencies);
    return [...entries.filter(({ id }) => wanted.has(id)), ...others.map(({ entry }) => entry)];
  }

  /** Where a contingency strikes. */
  private nodesOf(one: Case): number[] {
    const { grid } = this;
    const { busbar, line } = one.label;
    const lines = line === undefined ? one.lines : [grid.lines.find(line)];
    const nodes = [
      ...(busbar === undefined ? one.buses : [grid.buses.find(busbar)]),
      ...lines.flatMap((slot) => grid.lines.places(slot)),
      ...(['generators', 'loads', 'switches'] as const).flatMap(
        (kind) => one[kind]?.flatMap((slot) => grid[kind].places(slot)) ?? [],
      ),
    ];
    return [...new Set(nodes)].filter((node) => node !== NONE);
  }
}
