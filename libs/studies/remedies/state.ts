// A grid as it stands, solved as `powerflow` solves it.
import { NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { IslandSearch } from '../../grid/island-search.js';
import { disconnectedMw } from '../../powerflow/power-flow.js';
import type { Violation } from '../../powerflow/schemas.js';
import { solveIsland, type Guess, type IslandFlow } from '../../powerflow/solve-island.js';
import { toViolation, worstFirst } from '../../powerflow/violations.js';
import { busBranch, type BusBranch } from '../../topology/bus-branch/bus-branch.js';
import { FlowSummary } from '../security/flow-summary.js';
import { boundsOf, flowOptionsOf, type SecuritySettings } from '../security/settings.js';

/** A summary whose violations are by id, since switching changes the slots of buses. */
export interface Figures extends Omit<FlowSummary, 'violations' | `add${string}`> {
  violations: Violation[];
}

function figuresOf(grid: Grid, summary: FlowSummary): Figures {
  const violations = summary.violations.toSorted(worstFirst).map((one) => toViolation(grid, one));
  return { ...summary, violations };
}

export function merged(parts: FlowSummary[]): FlowSummary {
  const whole = new FlowSummary();
  for (const part of parts) {
    whole.addCheck(part);
    for (const name of ['islands', 'diverged', 'servedMw', 'unservedMw', 'shortfallMw'] as const)
      whole[name] += part[name];
  }
  return whole;
}

export interface SolvedIsland {
  flow: IslandFlow;
  summary: FlowSummary;
}

export class State {
  readonly view: BusBranch;
  readonly islands: SolvedIsland[];
  readonly figures: Figures;
  private readonly disconnected = new FlowSummary();

  /** It starts from the voltages of `near`, or else from those stored in the grid. */
  constructor(source: Grid, settings: SecuritySettings, near?: State) {
    const { grid } = (this.view = busBranch(source));
    const options = { ...flowOptionsOf(settings), guess: near?.guessFor(grid) };
    const bounds = boundsOf(settings);
    this.disconnected.unservedMw = disconnectedMw(this.view);
    this.islands = [...new IslandSearch(grid).around(grid.buses.inOrder())].map((buses) => {
      const flow = solveIsland(grid, buses, options);
      return { flow, summary: new FlowSummary().addIsland(flow, bounds) };
    });
    this.figures = this.figuresWith(this.islands.map(({ summary }) => summary));
  }

  /** The figures of the whole, if these stood for its islands. */
  figuresWith(summaries: FlowSummary[]): Figures {
    return figuresOf(this.view.grid, merged([this.disconnected, ...summaries]));
  }

  private guessFor(grid: Grid): Guess {
    const { view } = this;
    const vm = new Float64Array(view.grid.buses.ids.length).fill(NaN);
    const va = vm.slice();
    for (const { flow } of this.islands) {
      const { solution } = flow;
      solution?.network.buses.forEach((bus, place) => {
        const node = solution.network.nodeOfBus[place];
        vm[bus] = solution.vm[node];
        va[bus] = solution.va[node];
      });
    }
    const read = (values: Float64Array) => (bus: number) => {
      const own = grid === view.grid ? bus : view.busOf(view.source.buses.find(grid.buses.id(bus)));
      return own === NONE ? NaN : values[own];
    };
    return { vm: read(vm), va: read(va) };
  }
}
