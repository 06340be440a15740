// A user's own contingencies, of any size: each searches the islands that it touches.
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkFields, refuse } from '../../grid/options.js';
import type { Table } from '../../grid/table.js';
import { toMegawatts } from '../../topology/totals.js';
import { Scope } from './scope.js';
import { SupplyGraph } from './supply-graph.js';
import { idList, slotOf } from './options.js';
import { IslandLoss } from './loss.js';
import type { EvaluateOptions, EvaluateResult } from './schemas.js';
import { Split } from './split.js';
import { edgeOf } from '../../graph/arrays/ends.js';

type Evaluated = EvaluateResult['contingencies'][number];

/** The elements that go out, and the root places of their islands. */
interface Trial {
  named: Pick<Evaluated, 'name' | 'lines' | 'buses' | 'generators'>;
  edges: number[];
  vertices: number[];
  /** A vertex for each source that is lost. */
  sources: number[];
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
  const evaluator = new Evaluator(new Split(new SupplyGraph(Scope.whole(grid))));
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
    const { graph, root, vertex } = base.forest;
    const { inService } = base.network;
    this.islands = root.reduce((sum, r, p) => sum + (r === p ? inService[vertex[p]] : 0), 0);
    this.edgeMarks = new Int32Array(graph.from.length);
    this.vertexMarks = new Int32Array(graph.count);
    this.queue = new Int32Array(graph.count);
  }

  prepare(item: EvaluateOptions['contingencies'][number], label: string): Trial {
    checkFields(label, item, ['name', 'lines', 'buses', 'generators']);
    const name = item.name ?? undefined;
    if (name !== undefined && (typeof name !== 'string' || name.length > limits.textChars)) {
      refuse(`${label}: name`, `text of at most ${limits.textChars} characters`, name);
    }
    const named = {
      ...(name !== undefined && { name }),
      lines: idList(`the lines of ${label}`, item.lines ?? []),
      buses: idList(`the buses of ${label}`, item.buses ?? []),
      generators: idList(`the generators of ${label}`, item.generators ?? []),
    };
    if (named.lines.length + named.buses.length + named.generators.length === 0) {
      throw new InputError(`${label} names no line, bus or generator`);
    }
    const { scope, inService } = this.base.network;
    const { grid } = scope;
    const slots = (table: Table, ids: string[]) => ids.map((id) => slotOf(label, table, id));
    const edges = slots(grid.lines, named.lines).map((line) => scope.edge(line));
    const vertices = slots(grid.buses, named.buses).map((bus) => scope.vertex(bus));
    const sources = slots(grid.generators, named.generators)
      .filter((unit) => grid.generators.inService(unit) && grid.capacityMw(unit) > 0)
      .map((unit) => scope.vertex(grid.generators.bus(unit)));
    const { root, place } = this.base.forest;
    const touched = [...edges.map((edge) => scope.from[edge]), ...vertices, ...sources];
    const roots = new Set(touched.filter((v) => inService[v] === 1).map((v) => root[place[v]]));
    return { named, edges, vertices, sources, roots };
  }

  cost({ roots }: Trial): number {
    return [...roots].reduce((sum, root) => sum + this.base.forest.size[root], 0);
  }

  run({ named, edges, vertices, sources, roots }: Trial): Evaluated {
    const { base } = this;
    const { network, forest } = base;
    const mark = ++this.mark;
    for (const edge of edges) this.edgeMarks[edge] = mark;
    for (const v of vertices) this.vertexMarks[v] = mark;
    for (const v of sources) network.sources[v]--;
    let { islands } = this;
    let lossPairs = 0;
    let lossWatts = 0;
    const cutOff: number[] = [];
    const pieces = new IslandLoss();
    for (const root of roots) {
      pieces.begin(forest.size[root], base.wattsUnder(root), base.sourcesUnder(root));
      const bounds = [0];
      for (let p = root; p < root + forest.size[root]; p++) {
        const v = forest.vertex[p];
        if (this.vertexMarks[v] !== mark) bounds.push(this.flood(v, bounds.at(-1)!, pieces));
      }
      for (let piece = 0; piece < bounds.length - 1; piece++) {
        if (piece === pieces.main) continue;
        for (let i = bounds[piece]; i < bounds[piece + 1]; i++) cutOff.push(this.queue[i]);
      }
      islands += bounds.length - 2;
      lossPairs += pieces.lossPairs;
      lossWatts += pieces.lossWatts;
    }
    for (const v of sources) network.sources[v]++;
    if (network.scope.grid.generators.count === 0) {
      lossWatts = vertices.reduce((sum, v) => sum + network.loadWatts[v], 0);
    }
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

  /** Adds the piece around `seed`, which fills the queue from `start`. Returns where it ends. */
  private flood(seed: number, start: number, pieces: IslandLoss): number {
    const { queue, edgeMarks, vertexMarks, mark } = this;
    const { graph, loadWatts, sources } = this.base.network;
    const { offsets, targets, halves } = graph;
    let end = start;
    let watts = 0;
    let units = 0;
    vertexMarks[(queue[end++] = seed)] = mark;
    for (let i = start; i < end; i++) {
      const v = queue[i];
      watts += loadWatts[v];
      units += sources[v];
      for (let arc = offsets[v]; arc < offsets[v + 1]; arc++) {
        if (vertexMarks[targets[arc]] === mark || edgeMarks[edgeOf(halves[arc])] === mark) continue;
        vertexMarks[(queue[end++] = targets[arc])] = mark;
      }
    }
    pieces.add(end - start, watts, units);
    return end;
  }
}
