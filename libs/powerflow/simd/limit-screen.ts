// Holds a lane against the limits. The kernel finds the lines and nodes that can matter, and the scalar
// solver's checker judges those. assembly/limits.ts has the records.
import { edgeOf, oppositeOf } from '../../graph/arrays/ends.js';
import { endFlow } from '../flows.js';
import type { Network } from '../network.js';
import type { LimitCheck, LimitChecker } from '../violations.js';
import type { Change, ChangeReader } from './change.js';
import type { Kernel } from './kernel.js';

const LINE_STRIDE = 14;

export class LimitScreen {
  private readonly voltage: Float64Array;
  private readonly lines: Float64Array;
  private readonly bands: Float64Array;
  private readonly lostLines: Uint8Array;
  private readonly deadNodes: Uint8Array;
  private readonly foundLines: Int32Array;
  private readonly foundNodes: Int32Array;
  private readonly flows: Float64Array;
  private readonly vm: Float64Array;

  constructor(
    private readonly kernel: Kernel,
    private readonly network: Network,
    private readonly checker: LimitChecker,
    private readonly reader: ChangeReader,
  ) {
    const { size, lines } = network;
    this.voltage = kernel.doubles(2 * size);
    this.lines = this.packLines();
    this.bands = this.packBands();
    this.lostLines = kernel.bytes(lines.length);
    this.deadNodes = kernel.bytes(size);
    this.foundLines = kernel.integers(lines.length);
    this.foundNodes = kernel.integers(size);
    this.flows = new Float64Array(4 * lines.length);
    this.vm = new Float64Array(size);
  }

  /**
   * `lane` is the address of the lane's first voltage. Until the next call, the result holds it
   * against the limits of any checker whose margins are no wider than those of the screen's own.
   */
  find(lane: number, change: Change): (checker: LimitChecker) => LimitCheck {
    const { network, checker, voltage, flows } = this;
    const { loops } = this.kernel;
    const least = Math.max(0, checker.bounds.loading - checker.bounds.loadingMargin);
    this.mark(change, 1);
    const nodeCount = loops.readVoltages(
      network.size,
      lane,
      voltage.byteOffset,
      this.bands.byteOffset,
      this.deadNodes.byteOffset,
      this.foundNodes.byteOffset,
    );
    const lineCount = loops.findOverloads(
      this.lines.length / LINE_STRIDE,
      this.lines.byteOffset,
      voltage.byteOffset,
      this.lostLines.byteOffset,
      this.deadNodes.byteOffset,
      least * least,
      this.foundLines.byteOffset,
    );
    this.mark(change, 0);
    const lines = [...this.foundLines.subarray(0, lineCount)];
    for (const line of lines) {
      for (let end = 2 * line; end < 2 * line + 2; end++) {
        endFlow(network, voltage, flows, end);
        this.readVm(network.nodeOfEnd[end]);
      }
    }
    for (const { end, g, b } of change.stubs) {
      for (const one of [end, oppositeOf(end)]) this.readVm(network.nodeOfEnd[one]);
      const square = this.vm[network.nodeOfEnd[end]] ** 2;
      flows.set([g * square, -b * square], 2 * end);
      flows.set([0, 0], 2 * oppositeOf(end));
      lines.push(edgeOf(end));
    }
    const places: number[] = [];
    for (const node of this.foundNodes.subarray(0, nodeCount)) {
      this.readVm(node);
      places.push(...this.reader.placesAt(node));
    }
    places.sort((a, b) => a - b);
    return (judge) => judge.check(flows, this.vm, { lines, places });
  }

  private readVm(node: number): void {
    this.vm[node] = Math.sqrt(this.voltage[2 * node] ** 2 + this.voltage[2 * node + 1] ** 2);
  }

  private mark({ lines, dead }: Change, value: number): void {
    for (const line of lines) this.lostLines[line] = value;
    for (const node of dead) this.deadNodes[node] = value;
  }

  private packLines(): Float64Array {
    const { lines, nodeOfEnd, endAdmittance } = this.network;
    const { ratings } = this.checker;
    const rated = [...lines.keys()].filter((line) => ratings.lowest(line) < Infinity);
    const [values, integers] = this.kernel.records(LINE_STRIDE * rated.length);
    rated.forEach((line, k) => {
      const at = LINE_STRIDE * k;
      integers[2 * at + 2] = line;
      for (let side = 0; side < 2; side++) {
        const end = 2 * line + side;
        integers[2 * at + side] = nodeOfEnd[end];
        for (let y = 0; y < 4; y++) values[at + 2 + 2 * y + side] = endAdmittance[4 * end + y];
        values[at + 10 + side] = 1 / ratings.mva[end] ** 2;
        values[at + 12 + side] = 1 / ratings.current[end] ** 2;
      }
    });
    return values;
  }

  /** By node: the squares of the narrowest band of its buses. */
  private packBands(): Float64Array {
    const { size, nodeOfBus } = this.network;
    const { band, bounds } = this.checker;
    const bands = this.kernel.doubles(2 * size);
    for (let node = 0; node < size; node++) bands[2 * node + 1] = Infinity;
    nodeOfBus.forEach((node, place) => {
      const low = Math.max(0, band[2 * place] + bounds.vmMargin);
      const high = Math.max(0, band[2 * place + 1] - bounds.vmMargin);
      bands[2 * node] = Math.max(bands[2 * node], low * low);
      bands[2 * node + 1] = Math.min(bands[2 * node + 1], high * high);
    });
    return bands;
  }
}
