// What each generator of an island produces: reactive limits, and the sharing of the slack.
import { PQ, PV, type Network } from './network.js';
import { TOLERANCE, type Newton } from './newton.js';
import { setPointAt, unitsAt } from './supply.js';

/** In MW and Mvar. */
export interface Unit {
  slot: number;
  /** The place of its bus. */
  place: number;
  node: number;
  /** Whether it holds its bus's voltage. */
  regulates: boolean;
  mw: number;
  mvar: number;
  minMvar: number;
  maxMvar: number;
  atLimit: boolean;
}

const sum = (units: Unit[], read: (unit: Unit) => number) =>
  units.reduce((total, unit) => total + read(unit), 0);

/** Keeps the network's schedule in step with the units' outputs. */
export class Dispatch {
  private readonly units: Unit[] = [];
  private readonly regulators = new Map<number, Unit[]>();

  constructor(private readonly network: Network) {
    const { grid, buses, nodeOfBus, reference } = network;
    const { generators } = grid;
    for (let place = 0; place < buses.length; place++) {
      const bus = buses[place];
      for (const slot of unitsAt(grid, bus)) {
        const unit: Unit = {
          slot,
          place,
          node: nodeOfBus[place],
          regulates: !Number.isNaN(setPointAt(grid, bus, bus === reference)),
          mw: generators.number('mw', slot, 0),
          mvar: generators.number('mvar', slot, 0),
          minMvar: generators.number('minMvar', slot, -Infinity),
          maxMvar: generators.number('maxMvar', slot, Infinity),
          atLimit: false,
        };
        this.units.push(unit);
        if (!unit.regulates) continue;
        if (!this.regulators.get(unit.node)?.push(unit)) this.regulators.set(unit.node, [unit]);
      }
    }
  }

  /** Turns every PV node that is beyond its units' limits into PQ. Returns whether there was one. */
  holdAtLimits(newton: Newton): boolean {
    const { kind, baseMva, scheduled } = this.network;
    let held = false;
    for (const [node, units] of this.regulators) {
      if (kind[node] !== PV) continue;
      const mvar = sum(units, (unit) => unit.mvar) + newton.surplus(node)[1] * baseMva;
      const margin = TOLERANCE * baseMva;
      const over = mvar > sum(units, (unit) => unit.maxMvar) + margin;
      if (!over && mvar >= sum(units, (unit) => unit.minMvar) - margin) continue;
      for (const unit of units) {
        const limit = over ? unit.maxMvar : unit.minMvar;
        scheduled[2 * node + 1] += (limit - unit.mvar) / baseMva;
        unit.mvar = limit;
        unit.atLimit = true;
      }
      kind[node] = PQ;
      held = true;
    }
    return held;
  }

  /**
   * Moves the units by `extraMw` in all from their schedule, in proportion to their capacity, each
   * stopping at its limit. Returns what they could not take.
   */
  share(extraMw: number): number {
    const { grid, scheduled, baseMva } = this.network;
    const sign = Math.sign(extraMw);
    const takers = this.units
      .filter(({ slot }) => grid.capacityMw(slot) > 0)
      .map((unit) => {
        const weight = grid.capacityMw(unit.slot);
        const planned = grid.generators.number('mw', unit.slot, 0);
        const limit = sign > 0 ? weight : grid.generators.number('minMw', unit.slot, 0);
        return { unit, weight, planned, room: Math.max(0, sign * (limit - planned)) };
      })
      .sort((a, b) => a.room / a.weight - b.room / b.weight);
    let weights = takers.reduce((total, { weight }) => total + weight, 0);
    let left = Math.abs(extraMw);
    for (const { unit, weight, planned, room } of takers) {
      const taken = Math.min(room, (left * weight) / weights);
      left -= taken;
      weights -= weight;
      scheduled[2 * unit.node] += (planned + sign * taken - unit.mw) / baseMva;
      unit.mw = planned + sign * taken;
    }
    return sign * left;
  }

  /** The units as a solution leaves them, given each node's surplus in per unit. */
  outputs(solved: Pick<Newton, 'surplus'>): Unit[] {
    const { kind, baseMva, buses, reference } = this.network;
    const outputs = this.units.filter(({ regulates }) => !regulates);
    for (const [node, units] of this.regulators) {
      const [p, q] = kind[node] === PQ ? [0, 0] : solved.surplus(node);
      const slack = units.find(({ place }) => buses[place] === reference);
      // Each stands at the same point of its range, or they share alike if one has no range.
      const total = sum(units, (unit) => unit.mvar) + q * baseMva;
      const range = sum(units, (unit) => unit.maxMvar - unit.minMvar);
      const point = (total - sum(units, (unit) => unit.minMvar)) / range;
      for (const unit of units) {
        const mw = unit === slack ? unit.mw + p * baseMva : unit.mw;
        const mvar = Number.isFinite(point)
          ? unit.minMvar + point * (unit.maxMvar - unit.minMvar)
          : total / units.length;
        outputs.push({ ...unit, mw, mvar: unit.atLimit ? unit.mvar : mvar });
      }
    }
    return outputs;
  }
}
