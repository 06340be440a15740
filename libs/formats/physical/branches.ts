// Lines and transformers, from ohms and siemens to per unit.
import type { Attributes, LineEnd, TemporaryLimit } from '../../grid/attributes.js';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { DEFAULT_BASE_MVA } from '../electrical.js';
import type { Named, Network, Terminal } from './network.js';

/** One end's limit, in amperes or MVA. It is permanent unless it has a duration. */
export interface Limit {
  unit: 'amperes' | 'mva';
  value: number;
  seconds?: number;
}

export interface BranchEnd extends Terminal {
  /** The end's shunt, in siemens. In a transformer it lies inside the ratio. */
  g?: number;
  b?: number;
  limits?: Limit[];
}

/** The impedance sees this end's voltage divided by `turnsKv`, and delayed by `angleDeg`. */
export interface Winding extends BranchEnd {
  turnsKv: number;
  angleDeg: number;
}

/** In ohms at `baseKv`, which the windings' shunts refer to as well. */
export interface Impedance {
  r: number;
  x: number;
  baseKv: number;
}

export interface Leg extends Impedance {
  winding: Winding;
}

const ENDS: LineEnd[] = ['from', 'to'];

export function addLine(
  network: Network,
  line: Named,
  ends: BranchEnd[],
  { r, x }: { r: number; x: number },
  attributes?: Attributes,
): void {
  network.remarks.count('lines');
  // Ends of unlike nominal voltage come out as a ratio.
  const baseKv = ends[1].node.kv;
  const windings = ends.map((end) => ({ ...end, turnsKv: baseKv, angleDeg: 0 }));
  addBranch(network, line, windings, { r, x, baseKv }, attributes);
}

export function addTransformer(
  network: Network,
  transformer: Named,
  windings: Winding[],
  impedance: Impedance,
): void {
  network.remarks.count('transformers2');
  addBranch(network, transformer, windings, impedance, { tap: 1 });
}

export function addStarTransformer(network: Network, { id, name }: Named, legs: Leg[]): void {
  network.remarks.count('transformers3');
  const star = network.addNodeBeside(legs[0].winding.node, `${id}:star`, {
    name: `${name ?? id} star point`,
    nodeType: 'node',
  });
  // The star point's nominal voltage stands for 1 p.u. of each winding's rated voltage.
  legs.forEach((leg, place) => {
    const { connected } = leg.winding;
    const energised = connected || legs.some(({ winding }) => winding.connected);
    const inner = { node: star, connected: energised, turnsKv: star.kv, angleDeg: 0 };
    const named = { id: `${id}:${place + 1}`, name };
    addBranch(network, named, [leg.winding, inner], leg, { tap: 1, transformerId: id });
  });
}

function addBranch(
  network: Network,
  { id, name }: Named,
  [from, to]: Winding[],
  { r, x, baseKv }: Impedance,
  attributes?: Attributes,
): void {
  if (!(from.turnsKv > 0 && to.turnsKv > 0 && baseKv > 0)) {
    throw new InputError('its rated voltages and its ratios must be positive');
  }
  const ohms = baseKv ** 2 / DEFAULT_BASE_MVA;
  const [fromRatio, toRatio] = [from, to].map((end) => end.turnsKv / end.node.kv);
  const [fromG, fromB] = [from.g, from.b].map((y = 0) => (y * ohms) / fromRatio ** 2);
  const [toG, toB] = [to.g, to.b].map((y = 0) => (y * ohms) / toRatio ** 2);
  const tap = fromRatio / toRatio;
  const balanced = tap === 1 && fromB === toB;
  network.grid.addLine(id, from.node.id, to.node.id, {
    name,
    ...attributes,
    r: (r / ohms) * toRatio ** 2,
    x: (x / ohms) * toRatio ** 2,
    b: balanced ? fromB + toB : 0,
    ...(tap !== 1 && { tap }),
    shiftDeg: from.angleDeg - to.angleDeg || undefined,
    fromG: fromG || undefined,
    toG: toG || undefined,
    fromB: (!balanced && fromB) || undefined,
    toB: (!balanced && toB) || undefined,
    inService: from.connected && to.connected,
    openEnd: from.connected === to.connected ? undefined : from.connected ? 'to' : 'from',
    ...ratings(network, [from, to]),
  });
}

function ratings({ remarks }: Network, ends: BranchEnd[]): Attributes {
  const permanent: Record<string, number> = {};
  const lower = (name: string, value: number) =>
    (permanent[name] = Math.min(permanent[name] ?? Infinity, value));
  const temporary: TemporaryLimit[] = [];
  ends.forEach(({ node, limits: own = [] }, side) => {
    const end = ENDS[side];
    for (const { unit, value, seconds } of own) {
      if (!(value > 0) || value >= 1e30) continue;
      if (seconds !== undefined) {
        temporary.push({ end, [unit]: value, seconds });
        continue;
      }
      lower(unit === 'mva' ? `${end}RatingMva` : `${end}RatingA`, value);
      lower('ratingMva', unit === 'mva' ? value : (Math.sqrt(3) * node.kv * value) / 1000);
    }
  });
  if (temporary.length > limits.temporaryLimits) {
    const what = `temporary limits beyond the ${limits.temporaryLimits} longest of a branch`;
    const extra = temporary.sort((a, b) => b.seconds - a.seconds).splice(limits.temporaryLimits);
    remarks.passOver(what, extra.length, 'flows are not judged by them');
  }
  return { ...permanent, temporaryLimits: temporary.length > 0 ? temporary : undefined };
}
