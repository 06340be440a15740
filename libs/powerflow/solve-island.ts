// The power flow of one island, from its buses to its flows.
import { NONE } from '../graph/arrays/lists.js';
import { doubles } from '../graph/arrays/slab.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { DcModel } from './dc.js';
import { Dispatch, type Unit } from './dispatch.js';
import { flatten, startUp } from './flat-start.js';
import { acFlows, TieFlows } from './flows.js';
import { linesOf } from '../grid/island-search.js';
import { hasImpedance, Network, RADIANS } from './network.js';
import { Newton, TOLERANCE } from './newton.js';
import type { FlowStatus, PowerFlowOptions, Unsolved } from './schemas.js';
import { supplyOf, type Supply } from './supply.js';

export interface Solution {
  network: Network;
  /** By node. */
  vm: Float64Array;
  va: Float64Array;
  /** P and Q into each end of each line, in per unit. */
  flows: Float64Array;
  units: Unit[];
  dispatch: Dispatch;
  /** Absent from a DC solution. */
  newton?: Newton;
}

export interface IslandFlow extends Supply {
  buses: number[];
  status: FlowStatus;
  reason?: Unsolved;
  iterations: number;
  startupSteps: number;
  solution?: Solution;
}

/** Where to start, by bus slot: in per unit and radians, or NaN where it is not known. */
export interface Guess {
  vm(bus: number): number;
  va(bus: number): number;
}

export interface SolveOptions extends PowerFlowOptions {
  /** The voltages stored in the grid, if absent. */
  guess?: Guess;
}

/** A root below this voltage is likely to be on the lower branch, so another start is tried. */
export const SUSPECT_VM = 0.5;
/** The longest step of the last resort, in radians and in shares of a magnitude. */
const CAREFUL_STEP = 0.3;

export function solveIsland(grid: Grid, buses: number[], options: SolveOptions = {}): IslandFlow {
  const { reference, loadMw, capacityMw, shortfallMw, starved } = supplyOf(grid, buses);
  const island: IslandFlow = {
    buses,
    reference,
    loadMw,
    capacityMw,
    shortfallMw,
    starved,
    status: 'unenergised',
    reason: undefined,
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
  const network = new Network(grid, buses, lines, reference);
  const solution = options.dc ? solveDc(network, options) : solveAc(network, options, island);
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

const deficitOf = (network: Network) => -losslessInjections(network).reduce((a, b) => a + b, 0);

function solveDc(network: Network, options: SolveOptions): Solution | undefined {
  const dispatch = new Dispatch(network);
  if (options.distributedSlack) dispatch.share(deficitOf(network) * network.baseMva);
  const model = new DcModel(network);
  const va = model.angles(losslessInjections(network));
  if (va === undefined) return undefined;
  const flows = doubles(4 * network.lines.length);
  for (let line = 0; line < network.lines.length; line++) {
    flows[4 * line] = model.flow(va, line);
    flows[4 * line + 2] = -flows[4 * line];
  }
  const deficit = deficitOf(network);
  const units = dispatch.outputs({ surplus: () => [deficit, 0] });
  return { network, vm: doubles(network.size).fill(1), va, flows, units, dispatch };
}

function solveAc(network: Network, options: SolveOptions, island: IslandFlow) {
  const newton = new Newton(network);
  const dispatch = new Dispatch(network);
  const solved = control(newton, dispatch, options, () => firstSolve(newton, options, island));
  island.iterations = newton.iterations;
  if (!solved) return undefined;
  const flows = doubles(4 * network.lines.length);
  acFlows(network, newton.voltage, flows);
  const units = dispatch.outputs(newton);
  return { network, vm: newton.vm, va: newton.va, flows, units, dispatch, newton };
}

/** Tries the guess, then a flat start with start-up steps, then short steps from flat. */
function firstSolve(newton: Newton, options: SolveOptions, island: IslandFlow): boolean {
  const isSound = () => newton.vm.every((vm) => vm >= SUSPECT_VM);
  if (!options.flatStart && placeGuess(newton, options.guess ?? storedGuess(newton.network.grid))) {
    if (newton.converge() && isSound()) return true;
  }
  island.startupSteps += startUp(newton);
  if (newton.converge() && isSound()) return true;
  flatten(newton);
  return newton.converge({ longestStep: CAREFUL_STEP });
}

/** Solves, and then again until the slack is shared and no generator is beyond its limits. */
function control(newton: Newton, dispatch: Dispatch, options: SolveOptions, solve: () => boolean) {
  const { network } = newton;
  const { baseMva } = network;
  const reference = network.nodeAt(network.reference);
  let extraMw = 0;
  let untakenMw = 0;
  if (!solve()) {
    if (!options.distributedSlack) return false;
    // The imbalance may be more than the reference alone can carry.
    extraMw = deficitOf(network) * baseMva;
    untakenMw = dispatch.share(extraMw);
    if (!solve()) return false;
  }
  let last: { extraMw: number; gapMw: number } | undefined;
  for (let round = 0; round < limits.controlRounds; round++) {
    const gapMw = options.distributedSlack ? newton.surplus(reference)[0] * baseMva - untakenMw : 0;
    if (Math.abs(gapMw) > TOLERANCE * baseMva) {
      // Sharing moves the losses too. A secant allows for that, where it is believable.
      const slope = last ? (last.gapMw - gapMw) / (extraMw - last.extraMw) : 1;
      last = { extraMw, gapMw };
      extraMw += gapMw / (slope > 0.5 && slope < 2 ? slope : 1);
      untakenMw = dispatch.share(extraMw);
    } else if (options.reactiveLimits && dispatch.holdAtLimits(newton)) last = undefined;
    else return true;
    // A gap that is spread over many generators can be within the tolerance at each.
    if (!newton.converge({ leastIterations: 1 })) return false;
  }
  return false;
}

function storedGuess({ buses }: Grid): Guess {
  return {
    vm: (bus) => buses.number('vm', bus),
    va: (bus) => buses.number('vaDeg', bus) * RADIANS,
  };
}

/** A node that the guess does not know starts as a neighbour does. Returns false if it knows none. */
function placeGuess(newton: Newton, guess: Guess): boolean {
  const { buses, nodeOfBus, start, neighbour, size } = newton.network;
  const { vm, va } = newton;
  const placed: number[] = [];
  vm.fill(0);
  for (let place = 0; place < buses.length; place++) {
    const node = nodeOfBus[place];
    const magnitude = guess.vm(buses[place]);
    if (vm[node] > 0 || !(magnitude > 0)) continue;
    newton.place(node, magnitude, guess.va(buses[place]) || 0);
    placed.push(node);
  }
  for (let next = 0; next < placed.length && placed.length < size; next++) {
    const node = placed[next];
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      if (vm[neighbour[entry]] > 0) continue;
      newton.place(neighbour[entry], vm[node], va[node]);
      placed.push(neighbour[entry]);
    }
  }
  return placed.length > 0;
}
