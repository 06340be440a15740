// A solved network under a temporary change: edit it in place, solve from the base, undo.
import { NONE } from '../graph/arrays/lists.js';
import { doubles } from '../graph/arrays/slab.js';
import { Broyden } from './broyden.js';
import { settle, type Controls } from './controls.js';
import { Dispatch } from './dispatch.js';
import { DEAD, placeOf, type Network } from './network.js';
import { TOLERANCE, type Newton } from './newton.js';
import { CAREFUL_STEP } from './starts.js';

/** In per unit: the mismatch while controls still move, and the imbalance that may stay unshared. */
const ROUGH = 1e-4;
const GAP = 1e-6;

/** Returns what puts the arrays back as they are now. */
function keep(...arrays: (Float64Array | Int32Array)[]): () => void {
  const copies = arrays.map((array) => array.slice());
  return () => arrays.forEach((array, k) => array.set(copies[k]));
}

export class Variant {
  /** The base solution, by node. */
  readonly vm: Float64Array;
  readonly va: Float64Array;
  /** The base's, unless `redispatch` has replaced it. */
  dispatch: Dispatch;
  private readonly network: Network;
  private readonly factors: Float64Array;
  private readonly baseKind: Int32Array;
  /** Each node's kind when its row was last factored. */
  private readonly factoredKind: Int32Array;
  private readonly broyden: Broyden;
  private readonly resetVoltages: () => void;
  private readonly resetSchedule: () => void;
  private readonly resetControls: () => void;
  private edits: [array: Float64Array, index: number, value: number][] = [];
  private changed: number[] = [];
  private refactored: Int32Array[] | 'all' = [];
  private lostMw = 0;
  /** Whether anything but admittances has changed. */
  private rescheduled = false;

  constructor(
    private readonly newton: Newton,
    private readonly base: Dispatch,
    private readonly controls: Controls,
  ) {
    const network = (this.network = newton.network);
    this.dispatch = base;
    this.vm = newton.vm.slice();
    this.va = newton.va.slice();
    newton.lu.factor(newton);
    base.voltage.changedRows.length = 0;
    this.factors = doubles(newton.lu.values.length);
    this.factors.set(newton.lu.values);
    this.baseKind = network.kind.slice();
    this.factoredKind = network.kind.slice();
    this.broyden = new Broyden(newton, this.vm);
    this.resetVoltages = keep(newton.vm, newton.va, newton.voltage);
    const { remote } = newton;
    const shares = remote ? [remote.heldVm, remote.share] : [];
    this.resetSchedule = keep(
      network.kind,
      network.fixed,
      network.scheduled,
      network.setPoint,
      ...shares,
    );
    const { references, heldAngles } = network;
    const resetDispatch = base.keep();
    this.resetControls = () => {
      resetDispatch();
      Object.assign(network, { references, heldAngles });
      newton.remote = remote;
    };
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

  /** If it has generators, or is held from afar, `redispatch` must follow. */
  dropBus(bus: number): void {
    const { kind, scheduled, baseMva } = this.network;
    const node = this.network.nodeAt(bus);
    if (kind[node] !== DEAD) this.lostMw += scheduled[2 * node] * baseMva;
    kind[node] = DEAD;
    this.changed.push(node);
    this.rescheduled = true;
  }

  /** Reads the generators from the grid again, and with `fixed` the loads and DC links. */
  redispatch(reference: number, fixed: boolean): void {
    const { network, newton, base } = this;
    const { kind, scheduled, baseMva } = network;
    const netMw = () => {
      let sum = 0;
      for (let node = 0; node < kind.length; node++)
        if (kind[node] !== DEAD) sum += scheduled[2 * node];
      return sum * baseMva;
    };
    const beforeMw = netMw() + base.slack.untakenMw;
    if (fixed) network.readFixed();
    const dispatch = (this.dispatch = new Dispatch(network, { ...base.roles, reference }));
    dispatch.slack.extraMw = beforeMw - netMw();
    for (const { target } of base.voltage.controllers) {
      if (newton.remote?.heldVm[target]) this.changed.push(...base.voltage.rowsAround(target));
    }
    for (const { node, group } of base.voltage.controllers) if (group) this.changed.push(node);
    newton.remote = dispatch.voltage.remote;
    dispatch.voltage.inherit(base.voltage, newton);
    this.rescheduled = true;
  }

  /** Reuses the base factors but for the rows that the edits reach, or else runs plain Newton. */
  converge(): boolean {
    const { newton, dispatch, controls, network } = this;
    const controlled = controls.distributedSlack || controls.reactiveLimits;
    this.rescheduled ||= controlled || newton.remote !== undefined;
    if (controls.distributedSlack) dispatch.slack.share(dispatch.slack.extraMw + this.lostMw);
    this.startFromBase();
    const resetQ = newton.remote && keep(network.scheduled);
    if (!this.iterate(controlled ? ROUGH : TOLERANCE)) {
      this.refactored = 'all';
      this.resetVoltages();
      resetQ?.();
      this.startFromBase();
      if (!newton.converge({ longestStep: CAREFUL_STEP })) return false;
    }
    if (!controlled) return true;
    const converge = (tolerance: number) => {
      if (this.iterate(tolerance)) return true;
      this.refactored = 'all';
      return newton.converge({ longestStep: CAREFUL_STEP });
    };
    return settle(newton, dispatch, controls, { converge, rough: ROUGH, gap: GAP });
  }

  undo(): void {
    const { lu } = this.newton;
    for (const [array, index, value] of this.edits.reverse()) array[index] = value;
    if (this.refactored === 'all') lu.values.set(this.factors);
    else for (const rows of this.refactored) lu.restore(this.factors, rows);
    this.resetVoltages();
    if (this.rescheduled) {
      this.resetSchedule();
      this.resetControls();
      this.factoredKind.set(this.baseKind);
    }
    this.dispatch = this.base;
    this.edits = [];
    this.changed = [];
    this.refactored = [];
    this.lostMw = 0;
    this.rescheduled = false;
  }

  private iterate(tolerance: number): boolean {
    const { newton, factoredKind } = this;
    const { kind } = this.network;
    const rows = this.changed.splice(0).concat(this.dispatch.voltage.changedRows.splice(0));
    for (let node = 0; this.rescheduled && node < kind.length; node++) {
      if (kind[node] === factoredKind[node]) continue;
      factoredKind[node] = kind[node];
      rows.push(node);
    }
    const redone = newton.lu.refactor(newton, rows);
    if (this.refactored !== 'all') this.refactored.push(redone);
    return this.broyden.converge(tolerance);
  }

  private startFromBase(): void {
    const { newton, vm, va, dispatch, network } = this;
    const { kind, heldAngles, references } = network;
    if (!this.rescheduled) return;
    for (let node = 0; node < kind.length; node++)
      if (kind[node] === DEAD) newton.place(node, 1, 0);
    if (dispatch === this.base) return;
    for (const { target } of dispatch.voltage.controllers)
      newton.place(target, vm[target], va[target]);
    // The references that remain keep their angles, so the first of them stays where it is.
    const origin = va[references[0]] - (heldAngles?.get(references[0]) ?? 0);
    heldAngles?.forEach((angle, node) => newton.place(node, vm[node], origin + angle));
  }

  private set(array: Float64Array, index: number, value: number): void {
    this.edits.push([array, index, array[index]]);
    array[index] = value;
  }
}
