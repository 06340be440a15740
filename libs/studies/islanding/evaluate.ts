// A user's own contingencies, of any size: each searches the islands that it touches.
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkFields, refuse } from '../../grid/options.js';
import type { Table } from '../../grid/table.js';
import { toMegawatts, toWatts } from '../../topology/totals.js';
import { Scope } from './scope.js';
import { nodeNetwork } from './supply-graph.js';
import { idList, slotOf } from './options.js';
import { IslandLoss } from './loss.js';
import type { EvaluateOptions, EvaluateResult } from './schemas.js';
import { Split } from './split.js';
import { edgeOf } from '../../graph/arrays/ends.js';

const KINDS = ['lines', 'buses', 'generators', 'loads', 'switches'] as const;

type Evaluated = EvaluateResult['contingencies'][number];

/** The elements that go out, and the root places of their islands. */
interface Trial {
  named: Pick<Evaluated, 'name' | 'remarks' | (typeof KINDS)[number]>;
  edges: number[];
  vertices: number[];
  /** A vertex for each source that is lost. */
  sources: number[];
  loads: { vertex: number; watts: number }[];
  roots: Set<number>;
}

export function evaluateContingencies(grid: Grid, options: EvaluateOptions): EvaluateResult {
  checkFields('options', options, ['contingencies']);
  const list = options.contingencies;
  if (!Array.isArray(list)) refuse('contingencies', 'a list', list);
  if (list.length > limits.listedContingencies) {
    throw new InputError(
      `a list takes at most ${limits.listedContingencies} contingencies, not ${list.length}`,
    );
  }
  const evaluator = new Evaluator(new Split(nodeNetwork(Scope.whole(grid))));
  const trials = list.map((item, index) => evaluator.prepare(item, `contingency ${index + 1}`));
  const visits = trials.reduce((sum, trial) => sum + evaluator.cost(trial), 0);
  if (visits > limits.listedBusVisits) {
    throw new InputError(
      `this list would search ${visits} buses, and the limit is ${limits.listedBusVisits}; divide it`,
    );
  }
  return { contingencies: trials.map((trial) => evaluator.run(trial)) };
}

class Evaluator {
  private readonly islands: number;
  /** By edge and by vertex: the last trial that lost it or, for a vertex, reached it. */
  private readonly edgeMarks: Int32Array;
  private readonly vertexMarks: Int32Array;
  private readonly queue: Int32Array;
  private mark = 0;

  constructor(private readonly base: Split) {
    const { graph, root } = base.forest;
    this.islands = root.reduce((sum, r, p) => sum + +(r === p && base.busesUnder(p) > 0), 0);
    this.edgeMarks = new Int32Array(graph.from.length);
    this.vertexMarks = new Int32Array(graph.count);
    this.queue = new Int32Array(graph.count);
  }

  prepare(item: EvaluateOptions['contingencies'][number], label: string): Trial {
    checkFields(label, item, ['name', ...KINDS, 'remarks']);
    const name = item.name ?? undefined;
    if (name !== undefined && (typeof name !== 'string' || name.length > limits.textChars)) {
      refuse(`${label}: name`, `text of at most ${limits.textChars} characters`, name);
    }
    const { scope, inService } = this.base.network;
    const { grid } = scope;
    const [lines, buses, units, drawing, switches] = KINDS.map((kind) => {
      const given = idList(`the ${kind} of ${label}`, item[kind] ?? []);
      return [...new Set(given.map((id) => slotOf(label, grid[kind], id)))];
    });
    if ([lines, buses, units, drawing, switches].every((slots) => slots.length === 0)) {
      throw new InputError(`${label} names no line, bus or generator`);
    }
    const ids = (table: Table, slots: number[]) => slots.map((slot) => table.id(slot));
    const named = {
      ...(name !== undefined && { name }),
      lines: ids(grid.lines, lines),
      buses: ids(grid.buses, buses),
      generators: ids(grid.generators, units),
      ...(item.loads && { loads: ids(grid.loads, drawing) }),
      ...(item.switches && { switches: ids(grid.switches, switches) }),
      ...(item.remarks && { remarks: item.remarks }),
    };
    const edges = [
      ...lines.map((line) => scope.edge(line)),
      ...switches.map((slot) => scope.switchEdge(slot)),
    ];
    const vertices = buses.map((bus) => scope.vertex(bus));
    const sources = units
      .filter((unit) => grid.generators.inService(unit) && grid.isSource(unit))
      .map((unit) => scope.vertex(grid.generators.bus(unit)));
    const loads = drawing
      .filter((load) => grid.loads.inService(load) && grid.buses.inService(grid.loads.bus(load)))
      .map((load) => ({
        vertex: scope.vertex(grid.loads.bus(load)),
        watts: toWatts(Math.max(0, grid.loads.number('mw', load, 0))),
      }));
    const { root, place } = this.base.forest;
    const touched = [...edges.map((edge) => scope.from[edge]), ...vertices, ...sources];
    for (const { vertex } of loads) touched.push(vertex);
    const roots = new Set(touched.filter((v) => inService[v] === 1).map((v) => root[place[v]]));
    return { named, edges, vertices, sources, loads, roots };
  }

  cost({ roots }: Trial): number {
    return [...roots].reduce((sum, root) => sum + this.base.forest.size[root], 0);
  }

  run({ named, edges, vertices, sources, loads, roots }: Trial): Evaluated {
    const { base } = this;
    const { network, forest } = base;
    const mark = ++this.mark;
    for (const edge of edges) this.edgeMarks[edge] = mark;
    for (const v of vertices) this.vertexMarks[v] = mark;
    for (const v of sources) network.sources[v]--;
    for (const { vertex, watts } of loads) network.loadWatts[vertex] -= watts;
    let { islands } = this;
    let lossPairs = 0;
    let lossWatts = 0;
    const cutOff: number[] = [];
    const pieces = new IslandLoss();
    for (const root of roots) {
      pieces.begin(base.busesUnder(root), base.wattsUnder(root), base.sourcesUnder(root));
      const bounds = [0];
      for (let p = root; p < root + forest.size[root]; p++) {
        const v = forest.vertex[p];
        if (this.vertexMarks[v] !== mark) bounds.push(this.flood(v, bounds.at(-1)!, pieces));
      }
      for (let piece = 0; piece < bounds.length - 1; piece++) {
        const members = this.queue.subarray(bounds[piece], bounds[piece + 1]);
        if (members.some((v) => network.buses[v] > 0)) islands++;
        if (piece === pieces.main) continue;
        for (const v of members) if (network.buses[v] > 0) cutOff.push(v);
      }
      if (base.busesUnder(root) > 0) islands--;
      lossPairs += pieces.lossPairs;
      lossWatts += pieces.lossWatts;
    }
    for (const v of sources) network.sources[v]++;
    if (network.scope.grid.generators.count === 0) {
      lossWatts = vertices.reduce((sum, v) => sum + network.loadWatts[v], 0);
      for (const { watts } of loads) lossWatts += watts;
    }
    for (const { vertex, watts } of loads) network.loadWatts[vertex] += watts;
    const first = Int32Array.from(cutOff).sort().subarray(0, limits.namedCutOffBuses);
    return {
      ...named,
      lossPairs,
      lossMw: toMegawatts(lossWatts),
      busesCutOff: cutOff.length,
      cutOff: Array.from(first, (v) => network.scope.busId(v)),
      islands,
    };
  }

  /**
   * Adds the piece around `seed`, which fills the queue from `start`. Returns where it ends.
   * `breadthFirst` cannot leave edges out, and building its graph anew for each contingency would cost
   * 1 ms on case9241pegase, where a search of arrays costs 0.2 to 0.3 ms.
   */
  private flood(seed: number, start: number, pieces: IslandLoss): number {
    const { queue, edgeMarks, vertexMarks, mark } = this;
    const { graph, buses, loadWatts, sources } = this.base.network;
    const { offsets, targets, halves } = graph;
    let end = start;
    let counted = 0;
    let watts = 0;
    let units = 0;
    vertexMarks[(queue[end++] = seed)] = mark;
    for (let i = start; i < end; i++) {
      const v = queue[i];
      counted += buses[v];
      watts += loadWatts[v];
      units += sources[v];
      for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
        if (vertexMarks[targets[arc]] === mark || edgeMarks[edgeOf(halves[arc])] === mark) continue;
        vertexMarks[(queue[end++] = targets[arc])] = mark;
      }
    }
    pieces.add(counted, watts, units);
    return end;
  }
}
