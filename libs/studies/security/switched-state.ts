// The power flow of a node-breaker grid after switching, held against its base case.
import { NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { IslandSearch } from '../../grid/island-search.js';
import { closedSideOf } from '../../powerflow/branch.js';
import { solveIsland, type SolveOptions } from '../../powerflow/solve-island.js';
import type { Bounds } from '../../powerflow/violations.js';
import type { BusBranch } from '../../topology/bus-branch/bus-branch.js';
import { FlowSummary } from './flow-summary.js';
import type { OutageStudy } from './outage-study.js';

interface Base {
  view: BusBranch;
  options: SolveOptions;
  bounds: Bounds;
  /** By a bus slot of the view. */
  studyAt: (bus: number) => OutageStudy | undefined;
}

/** `switched` holds the electrical buses afterwards. Its violations are by its own slots. */
export function solveSwitched(
  switched: Grid,
  { view, options, bounds, studyAt }: Base,
): FlowSummary {
  const busBefore = (bus: number) => {
    const node = view.source.buses.find(switched.buses.id(bus));
    return node === NONE ? NONE : view.busOf(node);
  };
  const summary = new FlowSummary();
  const islands = [...new IslandSearch(switched).around(switched.buses.inOrder())];
  /** Of the pieces of one island, only the largest counts as diverged for want of generation. */
  const seen = new Set<OutageStudy | undefined>();
  for (const buses of islands.sort((a, b) => b.length - a.length)) {
    const study = studyAt(buses.map(busBefore).find((bus) => bus !== NONE) ?? NONE);
    const base = study?.baseCase;
    const guess = base && {
      vm: (bus: number) => base.vm(busBefore(bus)),
      va: (bus: number) => base.va(busBefore(bus)),
    };
    const flow = solveIsland(switched, buses, { ...(study?.options ?? options), guess });
    if (flow.starved && (seen.has(study) || !base)) summary.addSupply(flow);
    else summary.addIsland(flow, bounds);
    seen.add(study);
  }
  const { lines } = view.grid;
  for (const violation of summary.violations) {
    const { kind, slot } = violation;
    const isLine = kind === 'overload';
    const bus = isLine
      ? lines.bus(slot, Math.max(0, closedSideOf(view.grid, slot)))
      : busBefore(slot);
    violation.base = studyAt(bus)?.baseCase?.valueOf({ kind, slot: isLine ? slot : bus }) ?? NaN;
  }
  return summary;
}
