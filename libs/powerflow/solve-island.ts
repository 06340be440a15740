// The power flow of one island, from its buses to its flows.
import { NONE } from '../graph/arrays/lists.js';
import { doubles } from '../graph/arrays/slab.js';
import type { Grid } from '../grid/grid.js';
import { linesOf } from '../grid/island-search.js';
import { hasImpedance, openEndedAt } from './branch.js';
import { settle, type Rounds } from './controls.js';
import { DcModel } from './dc.js';
import { Dispatch } from './dispatch.js';
import { acFlows, TieFlows } from './flows.js';
import { Network } from './network.js';
import { Newton, TOLERANCE } from './newton.js';
import { slackOf, withSavedOptions } from './requests.js';
import type { FlowStatus, PowerFlowOptions, Unsolved } from './schemas.js';
import { CAREFUL_STEP, firstSolve, isSound, storedGuess, type Guess } from './starts.js';
import { supplyOf, type Supply } from './supply.js';
import type { Roles, Unit } from './units.js';

export type { Guess };

export interface Solution {
  network: Network;
  /** By node. */
  vm: Float64Array;
  va: Float64Array;
  /** P and Q into each end of each line, in per unit. */
  flows: Float64Array;
  units: Unit[];
  dispatch: Dispatch;
  /** By how much the slack units exceed their capacity. */
  slackExcessMw: number;
  /** Absent from a DC solution. */
  newton?: Newton;
}

export interface IslandFlow extends Supply {
  buses: number[];
  /** Those that it was solved with, the grid's own included. */
  options: SolveOptions;
  status: FlowStatus;
  reason?: Unsolved;
  /** No solution holds the remote targets, so each unit holds its own bus. */
  localControl: boolean;
  iterations: number;
  startupSteps: number;
  solution?: Solution;
}

export interface SolveOptions extends PowerFlowOptions {
  /** The voltages stored in the grid, if absent. */
  guess?: Guess;
  /** Rather no solution than one without remote control, as after a contingency. */
  keepControl?: boolean;
  /** A start from a nearby solution has failed, so there is likely none, and other starts are cut short. */
  unlikely?: boolean;
}

const SHORT_PATIENCE = 5;

export function solveIsland(grid: Grid, buses: number[], given: SolveOptions = {}): IslandFlow {
  const options = withSavedOptions(grid, given);
  const slack = slackOf(grid, options);
  const { reference, loadMw, capacityMw, shortfallMw, starved } = supplyOf(grid, buses, slack);
  const island: IslandFlow = {
    buses,
    options,
    reference,
    loadMw,
    capacityMw,
    shortfallMw,
    starved,
    status: 'unenergised',
    reason: undefined,
    localControl: false,
    iterations: 0,
    startupSteps: 0,
    solution: undefined,
  };
  if (reference === NONE) return island;
  island.status = 'diverged';
  const lines = linesOf(grid, buses);
  if (buses.length > 1 && !lines.some((line) => hasImpedance(grid, line))) {
    island.reason = 'no-impedances';
    return island;
  }
  if (starved) {
    island.reason = 'shortfall';
    return island;
  }
  for (const line of openEndedAt(grid, buses)) lines.push(line);
  const network = new Network(grid, buses, lines, reference);
  const limitReference = options.distributedSlack === true;
  const roles = { reference, slack, remoteControl: false, limitReference };
  const solution = (options.dc ? solveDc : solveAc)(network, roles, island);
  if (solution === undefined) {
    island.reason = 'no-convergence';
    return island;
  }
  if (network.ties.length > 0) {
    new TieFlows(network).addTo(solution.flows, solution.units, solution.newton?.vm);
  }
  island.status = 'converged';
  island.solution = solution;
  return island;
}

/** What each node feeds in if every voltage is 1 p.u. and nothing is lost. */
function losslessInjections({ grid, size, scheduled, buses, nodeOfBus, baseMva }: Network) {
  const injection = doubles(size);
  for (let node = 0; node < size; node++) injection[node] = scheduled[2 * node];
  buses.forEach((bus, place) => {
    injection[nodeOfBus[place]] -= grid.buses.number('shuntMw', bus, 0) / baseMva;
  });
  return injection;
}

const deficitMwOf = (network: Network) =>
  -losslessInjections(network).reduce((a, b) => a + b, 0) * network.baseMva;

/** The usual losses of a grid, as a share of its load. */
const USUAL_LOSSES = 0.025;

/** A plan whose surplus could well be its losses is taken to be balanced. */
function likelyImbalanceMw(network: Network, loadMw: number): number {
  const imbalanceMw = deficitMwOf(network) + USUAL_LOSSES * loadMw;
  return Math.abs(imbalanceMw) <= USUAL_LOSSES * loadMw ? 0 : imbalanceMw;
}

function solveDc(network: Network, roles: Roles, { options }: IslandFlow): Solution | undefined {
  const { nodeOfEnd, lines, size } = network;
  const dispatch = new Dispatch(network, roles);
  if (options.distributedSlack) dispatch.slack.share(deficitMwOf(network));
  const model = new DcModel(network);
  const injection = losslessInjections(network);
  const va = model.angles(injection);
  if (va === undefined) return undefined;
  const flows = doubles(4 * lines.length);
  for (let line = 0; line < lines.length; line++) {
    const flow = (flows[4 * line] = model.flow(va, line));
    flows[4 * line + 2] = -flow;
    injection[nodeOfEnd[2 * line]] -= flow;
    injection[nodeOfEnd[2 * line + 1]] += flow;
  }
  const solved = { surplus: (node: number): [number, number] => [-injection[node], 0] };
  const units = dispatch.outputs(solved);
  const slackExcessMw = dispatch.slackExcessMw(solved);
  return { network, vm: doubles(size).fill(1), va, flows, units, dispatch, slackExcessMw };
}

function solveAc(network: Network, roles: Roles, island: IslandFlow): Solution | undefined {
  const newton = new Newton(network);
  if (island.options.unlikely) newton.patience = SHORT_PATIENCE;
  const dispatch = solveControlled(newton, roles, island);
  island.iterations = newton.iterations;
  if (dispatch === undefined) return undefined;
  const flows = doubles(4 * network.lines.length);
  acFlows(network, newton.voltage, flows);
  const units = dispatch.outputs(newton);
  const slackExcessMw = dispatch.slackExcessMw(newton);
  return { network, vm: newton.vm, va: newton.va, flows, units, dispatch, slackExcessMw, newton };
}

/** Remote control starts from the solution in which each unit holds its own bus. */
function solveControlled(newton: Newton, roles: Roles, island: IslandFlow): Dispatch | undefined {
  const { network } = newton;
  const { options } = island;
  const guess = options.flatStart ? undefined : (options.guess ?? storedGuess(network.grid));
  // A gap that is spread over many generators can be within the tolerance at each.
  const converge = () => newton.converge({ leastIterations: 1, longestStep: CAREFUL_STEP });
  const settles = (dispatch: Dispatch, manner: Pick<Rounds, 'gradual' | 'isLast'> = {}) => {
    const wasSound = isSound(newton);
    const rounds = { converge, rough: TOLERANCE, gap: TOLERANCE, ...manner };
    return settle(newton, dispatch, options, rounds) && (isSound(newton) || !wasSound);
  };
  const start = () => {
    const dispatch = new Dispatch(network, roles);
    newton.remote = undefined;
    if (options.distributedSlack) {
      // The imbalance, and even the losses, may be more than the reference alone can carry.
      const { slack } = dispatch;
      slack.share(likelyImbalanceMw(network, island.loadMw));
      newton.rebalance = (imbalance) =>
        slack.share(slack.extraMw - slack.untakenMw + imbalance * network.baseMva);
      const solved = firstSolve(newton, guess, island);
      newton.rebalance = undefined;
      if (solved) return dispatch;
      if (options.unlikely) return undefined;
      slack.share(0);
    }
    return firstSolve(newton, guess, island) ? dispatch : undefined;
  };
  const solveLocal = () => {
    const dispatch = start();
    if (dispatch === undefined || settles(dispatch)) return dispatch;
    if (!options.reactiveLimits) return undefined;
    // Holding many generators at once can be too long a step.
    const again = start();
    return again && settles(again, { gradual: true, isLast: true }) ? again : undefined;
  };
  const solveRemote = (local: Dispatch | undefined) => {
    if (local === undefined) return undefined;
    const dispatch = new Dispatch(network, { ...roles, remoteControl: true });
    newton.remote = dispatch.voltage.remote;
    if (options.distributedSlack) dispatch.slack.share(local.slack.extraMw);
    dispatch.voltage.inherit(local.voltage, newton);
    return newton.converge() && settles(dispatch, { isLast: true }) ? dispatch : undefined;
  };
  const local = solveLocal();
  if (options.remoteControl === false || !network.hasRemoteControl) return local;
  const remote = solveRemote(local ?? start());
  if (remote || !local || options.keepControl) return remote;
  island.localControl = true;
  return solveLocal();
}
