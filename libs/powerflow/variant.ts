// A solved network under a temporary change: edit it in place, solve from the base, undo.
import { NONE } from '../graph/arrays/lists.js';
import { doubles } from '../graph/arrays/slab.js';
import { Broyden } from './broyden.js';
import { DEAD, placeOf, PQ, PV, REFERENCE, type Network } from './network.js';
import type { Newton } from './newton.js';
import { scheduledAt, setPointAt } from './supply.js';

function copyOf(values: Float64Array): Float64Array {
  const copy = doubles(values.length);
  copy.set(values);
  return copy;
}

export class Variant {
  /** The base solution, by node. */
  readonly vm: Float64Array;
  readonly va: Float64Array;
  private readonly voltage: Float64Array;
  private readonly factors: Float64Array;
  private readonly network: Network;
  private readonly broyden: Broyden;
  private edits: [array: Float64Array | Int32Array, index: number, value: number][] = [];
  private changed: number[] = [];
  private refactored: Int32Array | 'all' | undefined;

  constructor(private readonly newton: Newton) {
    this.network = newton.network;
    this.vm = copyOf(newton.vm);
    this.va = copyOf(newton.va);
    this.voltage = copyOf(newton.voltage);
    newton.lu.factor(newton);
    this.factors = copyOf(newton.lu.values);
    this.broyden = new Broyden(newton, this.vm);
  }

  /** These take slots. A line must not be a tie. */
  openLine(slot: number): void {
    const { lines, nodeOfEnd, entryOfEnd, endAdmittance, own, mutual } = this.network;
    const line = placeOf(lines, slot);
    if (line === NONE) return;
    for (let end = 2 * line; end < 2 * line + 2; end++) {
      const node = nodeOfEnd[end];
      for (let part = 0; part < 2; part++) {
        this.set(own, 2 * node + part, own[2 * node + part] - endAdmittance[4 * end + part]);
        this.set(mutual, 2 * entryOfEnd[end] + part, 0);
        this.set(endAdmittance, 4 * end + part, 0);
        this.set(endAdmittance, 4 * end + 2 + part, 0);
      }
      this.changed.push(node);
    }
  }

  dropBus(bus: number): void {
    const node = this.network.nodeAt(bus);
    this.set(this.network.kind, node, DEAD);
    this.changed.push(node);
  }

  /** Reads the generators of a bus again. It must be a node of its own. */
  rereadBus(bus: number, isReference: boolean): void {
    const { grid, baseMva, kind, scheduled, setPoint } = this.network;
    const node = this.network.nodeAt(bus);
    if (kind[node] === DEAD) return;
    const { mw, mvar } = scheduledAt(grid, bus);
    const vm = setPointAt(grid, bus, isReference);
    this.set(scheduled, 2 * node, mw / baseMva);
    this.set(scheduled, 2 * node + 1, mvar / baseMva);
    this.set(setPoint, node, vm);
    this.set(kind, node, isReference ? REFERENCE : Number.isNaN(vm) ? PQ : PV);
    this.changed.push(node);
  }

  /** Reuses the base factors but for the rows that the edits reach, or else runs plain Newton. */
  converge(): boolean {
    const { newton } = this;
    this.startFromBase();
    this.refactored = newton.lu.refactor(newton, this.changed);
    if (this.broyden.converge()) return true;
    this.refactored = 'all';
    this.resetVoltages();
    this.startFromBase();
    return newton.converge();
  }

  undo(): void {
    const { lu } = this.newton;
    for (const [array, index, value] of this.edits.reverse()) array[index] = value;
    if (this.refactored === 'all') lu.values.set(this.factors);
    else if (this.refactored) lu.restore(this.factors, this.refactored);
    this.resetVoltages();
    this.edits = [];
    this.changed = [];
    this.refactored = undefined;
  }

  private startFromBase(): void {
    for (const node of this.changed) this.newton.place(node, this.vm[node], this.va[node]);
  }

  private resetVoltages(): void {
    this.newton.vm.set(this.vm);
    this.newton.va.set(this.va);
    this.newton.voltage.set(this.voltage);
  }

  private set(array: Float64Array | Int32Array, index: number, value: number): void {
    this.edits.push([array, index, array[index]]);
    array[index] = value;
  }
}
