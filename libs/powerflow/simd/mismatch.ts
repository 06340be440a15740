// Every lane's voltages, and the base case's equations at them. assembly/mismatch.ts has the records.
import { NONE } from '../../graph/arrays/lists.js';
import { hasRange } from '../controllers.js';
import { LANES, NODE_STRIDE, type Kernel } from './kernel.js';
import type { Schedule } from './schedule.js';

const READING_STRIDE = 3 * LANES;

/** Rows of the admittance matrix, by their addresses. */
interface Rows {
  count: number;
  rows: number;
  entries: number;
}

export class Mismatch {
  readonly voltages: Float64Array;
  /** The mismatch, which the sweeps turn into the step. */
  readonly steps: Float32Array;
  /** By lane: the level of the shared slack. */
  readonly levels: Float64Array;
  /** By lane: the largest mismatch; then by lane, the sum. */
  readonly sizes: Float32Array;
  private readonly readings: Float64Array;
  private readonly weights: Float64Array;
  private readonly units: Float64Array;
  private readonly base: Float64Array;
  private readonly loads: Rows;
  private readonly sources: Rows;
  /**
   * For each controller on its own: its node, where its reading lies, and the band within which it
   * stays as it is. The free ones, whose reading is Q, come first; that of the rest is a squared voltage.
   */
  private readonly watched: { nodes: number[]; at: number[]; bands: number[]; free: number };

  constructor(
    private readonly kernel: Kernel,
    private readonly schedule: Schedule,
  ) {
    const { size } = schedule.network;
    this.voltages = kernel.doubles(NODE_STRIDE * size);
    this.steps = kernel.singles(NODE_STRIDE * size);
    this.levels = kernel.doubles(LANES).fill(schedule.level);
    this.sizes = kernel.singles(2 * LANES);
    (this.base = kernel.doubles(2 * size)).set(schedule.voltage);
    const nodes = Array.from({ length: size }, (_, node) => node);
    const sources = nodes.filter((node) => schedule.sources.has(node));
    this.loads = this.packRows(nodes.filter((node) => !schedule.sources.has(node)));
    this.sources = this.packRows(sources);
    this.readings = kernel.doubles(READING_STRIDE * sources.length);
    this.weights = this.packWeights(sources);
    this.units = this.packUnits(sources);
    this.watched = this.listWatched(sources);
    for (let lane = 0; lane < LANES; lane++) this.reset(lane);
  }

  reset(lane: number): void {
    const { voltages, steps, base } = this;
    const voltage = voltages.byteOffset + 8 * lane;
    this.kernel.loops.resetLane(
      base.length / 2,
      voltage,
      steps.byteOffset + 4 * lane,
      base.byteOffset,
    );
    this.levels[lane] = this.schedule.level;
  }

  evaluate(): void {
    const { loops } = this.kernel;
    const { loads, sources, units } = this;
    const [voltages, steps] = [this.voltages.byteOffset, this.steps.byteOffset];
    loops.shareSlack(units.length / 4, units.byteOffset, this.levels.byteOffset);
    loops.mismatchAtLoads(loads.count, loads.rows, loads.entries, voltages, steps);
    loops.mismatchAtSources(
      sources.count,
      sources.rows,
      sources.entries,
      voltages,
      steps,
      this.weights.byteOffset,
      this.readings.byteOffset,
    );
  }

  measure(): void {
    const { steps, sizes } = this;
    this.kernel.loops.measureMismatch(
      steps.length / NODE_STRIDE,
      steps.byteOffset,
      sizes.byteOffset,
    );
  }

  /** The nodes whose controllers, as they stand in the base case, may have to switch in a lane. */
  outOfBand(lane: number, qMargin: number): number[] {
    const { readings } = this;
    const { nodes, at, bands, free } = this.watched;
    const found = [];
    for (let k = 0; k < nodes.length; k++) {
      const value = readings[at[k] + lane];
      const margin = k < free ? qMargin : 0;
      if (value < bands[2 * k] - margin || value > bands[2 * k + 1] + margin) found.push(nodes[k]);
    }
    return found;
  }

  private addressOf(node: number): number {
    return this.voltages.byteOffset + 8 * NODE_STRIDE * node;
  }

  /** Parallel lines share an entry. */
  private packRows(nodes: number[]): Rows {
    const { kernel, schedule } = this;
    const { size, start, neighbour, own, mutual } = schedule.network;
    const most = nodes.reduce((total, node) => total + 1 + start[node + 1] - start[node], 0);
    const [rows, rowIntegers] = kernel.records(3 * nodes.length);
    const [entries, entryIntegers] = kernel.records(3 * most);
    const entryOf = new Int32Array(size).fill(NONE);
    const voltages = this.addressOf(0);
    let count = 0;
    let first = 0;
    const add = (far: number, g: number, b: number) => {
      if (entryOf[far] < first) entryOf[far] = count++;
      entries[3 * entryOf[far]] += g;
      entries[3 * entryOf[far] + 1] += b;
      entryIntegers[6 * entryOf[far] + 4] = voltages + 8 * NODE_STRIDE * far;
    };
    nodes.forEach((node, row) => {
      first = count;
      add(node, own[2 * node], own[2 * node + 1]);
      for (let entry = start[node]; entry < start[node + 1]; entry++) {
        add(neighbour[entry], mutual[2 * entry], mutual[2 * entry + 1]);
      }
      const { held, value } = schedule.equationAt(node);
      rowIntegers[6 * row] = node;
      rowIntegers[6 * row + 1] = count - first;
      rows[3 * row + 1] = schedule.at(node).p;
      rows[3 * row + 2] = held === NONE ? value : 1 / 2;
    });
    return { count: nodes.length, rows: rows.byteOffset, entries: entries.byteOffset };
  }

  /** A held voltage's mismatch is (1 − V² ÷ set point²) ÷ 2, its relative error to first order. */
  private packWeights(sources: number[]): Float64Array {
    const { schedule } = this;
    const [weights, integers] = this.kernel.records(4 * sources.length);
    sources.forEach((node, k) => {
      const { held, value } = schedule.equationAt(node);
      weights[4 * k] = schedule.references.has(node) ? 0 : 1;
      if (held === NONE) weights[4 * k + 1] = 1;
      else weights[4 * k + 2] = 1 / (2 * value * value);
      integers[8 * k + 6] = this.addressOf(schedule.at(node).controller?.target ?? node);
    });
    return weights;
  }

  private packUnits(sources: number[]): Float64Array {
    const shares = sources.flatMap((node, source) =>
      this.schedule.at(node).shares.map((share) => ({ share, source })),
    );
    const [units, integers] = this.kernel.records(4 * shares.length);
    shares.forEach(({ share: { weight, least, most }, source }, k) => {
      integers[8 * k] = this.readings.byteOffset + 8 * READING_STRIDE * source;
      units.set([weight, least, most], 4 * k + 1);
    });
    return units;
  }

  private listWatched(sources: number[]): Mismatch['watched'] {
    const watched: Mismatch['watched'] = { nodes: [], at: [], bands: [], free: 0 };
    for (const free of [true, false]) {
      sources.forEach((node, source) => {
        const one = this.schedule.at(node).controller;
        if (!one || (one.limit === 0) !== free || (one.group?.length ?? 1) > 1) return;
        if (!free && !hasRange(one)) return;
        watched.nodes.push(node);
        watched.at.push(READING_STRIDE * source + (free ? LANES : 2 * LANES));
        if (free) watched.bands.push(one.otherQ + one.minQ, one.otherQ + one.maxQ);
        else if (one.limit > 0) watched.bands.push(0, one.vm ** 2);
        else watched.bands.push(one.vm ** 2, Infinity);
      });
      if (free) watched.free = watched.nodes.length;
    }
    return watched;
  }
}
