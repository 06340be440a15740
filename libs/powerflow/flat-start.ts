// A flat start, and the fast-decoupled steps (Stott and Alsac) that bring it within Newton's reach.
import { doubles } from '../graph/arrays/slab.js';
import type { BlockRows } from './block-lu.js';
import { PQ, PV, type Network } from './network.js';
import { TOLERANCE, type Newton } from './newton.js';
import { NewtonKernel } from './simd/newton-kernel.js';
import { edgeOf, sideOf } from '../graph/arrays/ends.js';

const DECOUPLED_STEPS = 3;

export function flatten(newton: Newton): void {
  for (let node = 0; node < newton.network.size; node++) newton.place(node, 1, 0);
}

/** Gives each entry of the admittance matrix its weights in B′ and B″. */
function weigh({ entryOfEnd, endAdmittance, shift }: Network, weights: Float64Array): void {
  for (let line = 0; line < shift.length; line++) {
    const g = endAdmittance[8 * line + 2];
    const b = endAdmittance[8 * line + 3];
    const unshifted = shift[line] === 0 ? b : b * Math.cos(shift[line]) - g * Math.sin(shift[line]);
    // The size of the admittance is near 1/x in transmission, and stays finite in a cable.
    const size = (unshifted < 0 ? -1 : 1) * Math.sqrt(g * g + b * b);
    for (let end = 2 * line; end < 2 * line + 2; end++) {
      weights[2 * entryOfEnd[end]] = size;
      weights[2 * entryOfEnd[end] + 1] = unshifted;
    }
  }
}

/** B′ in the first row and column of each block, and B″ in the second. */
function decoupledRows({ start, neighbour, kind, own }: Network, weights: Float64Array): BlockRows {
  return {
    addRow(node, into) {
      for (let entry = start[node]; kind[node] <= PV && entry < start[node + 1]; entry++) {
        into[4 * node] += weights[2 * entry];
        into[4 * neighbour[entry]] -= weights[2 * entry];
        if (kind[node] === PQ) into[4 * neighbour[entry] + 3] -= weights[2 * entry + 1];
      }
      if (kind[node] > PV) into[4 * node] = 1;
      into[4 * node + 3] += kind[node] === PQ ? -own[2 * node + 1] : 1;
    },
  };
}

/** The injections that turn the angles as the phase shifters do. Returns whether there is one. */
function shiftInjections(network: Network, weights: Float64Array, into: Float64Array): boolean {
  const { nodeOfEnd, entryOfEnd, shift, kind } = network;
  let shifts = false;
  into.fill(0);
  for (let end = 0; end < nodeOfEnd.length; end++) {
    if (shift[edgeOf(end)] === 0) continue;
    shifts = true;
    const power = weights[2 * entryOfEnd[end]] * shift[edgeOf(end)];
    if (kind[nodeOfEnd[end]] <= PV) into[2 * nodeOfEnd[end]] += sideOf(end) ? -power : power;
  }
  return shifts;
}

/** Leaves the P of each mismatch, or with `half` 1 the Q, as the decoupled equations take it. */
function keepHalf({ mismatch, vm }: Newton, half: number): void {
  for (let node = 0; node < vm.length; node++) {
    mismatch[2 * node + half] /= half === 0 ? vm[node] : vm[node] * vm[node];
    mismatch[2 * node + 1 - half] = 0;
  }
}

/** Decoupling assumes that x exceeds r. In a feeder where it does not, Newton does better alone. */
function isResistive({ endAdmittance, lines }: Network): boolean {
  let resistive = 0;
  for (let at = 0; at < endAdmittance.length; at += 8) {
    if (Math.abs(endAdmittance[at + 4]) > Math.abs(endAdmittance[at + 5])) resistive++;
  }
  return 3 * resistive > lines.length;
}

/** Takes the start-up steps, from angles of 0. Returns how many it took. */
export function startUp(newton: Newton, decoupled = true): number {
  const { network, mismatch } = newton;
  const solver = newton.steps();
  const inKernel = solver instanceof NewtonKernel;
  const weights = inKernel ? solver.weights : doubles(network.mutual.length);
  weigh(network, weights);
  const lu = inKernel ? solver.factorDecoupled() : solver.lu;
  if (!inKernel) solver.lu.factor(decoupledRows(network, weights));
  let steps = 0;
  if (shiftInjections(network, weights, mismatch) || network.heldAngles) {
    network.heldAngles?.forEach((va, node) => (mismatch[2 * node] = va));
    lu.solve(mismatch);
    solver.advance();
    steps++;
  }
  if (!decoupled || isResistive(network)) return steps;
  for (let round = 0; round < DECOUPLED_STEPS; round++) {
    for (let half = 0; half < 2; half++) {
      if (solver.measure() < TOLERANCE) return steps + half;
      keepHalf(newton, half);
      lu.solve(mismatch);
      solver.advance();
    }
    steps++;
  }
  return steps;
}
