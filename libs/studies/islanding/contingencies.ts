import { NONE } from '../../graph/arrays/lists.js';
import { seriesTriples } from '../../graph/connectivity/triples.js';
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { checkFields, choice, wholeNumber } from '../../grid/options.js';
import { toMegawatts } from '../../topology/totals.js';
import { Scope } from './scope.js';
import { SupplyGraph } from './supply-graph.js';
import { ELEMENTS, RANKINGS } from './options.js';
import { Ranking, type ContingencyLoss } from './ranking.js';
import type { ContingenciesOptions, ContingenciesResult } from './schemas.js';
import { Screen } from './screen.js';
import { busBranch, countedIds } from '../../topology/bus-branch/bus-branch.js';
import { firstBusIds } from './cut-off.js';

/** Counts every minimal splitting set of up to `depth` lines, and ranks them with every bus. */
export function contingencies(
  source: Grid,
  options: ContingenciesOptions = {},
): ContingenciesResult {
  const view = busBranch(source);
  const { grid } = view;
  checkFields('options', options, ['depth', 'top', 'rankBy', 'elements']);
  const depth = wholeNumber('depth', options.depth ?? 2, 1, 3);
  const top = wholeNumber('top', options.top ?? 10, 1, limits.rankedContingencies);
  const ranking = new Ranking(top, choice('rankBy', options.rankBy, RANKINGS));
  const elements = choice('elements', options.elements, ELEMENTS);
  if (depth === 3 && grid.lines.count > limits.tripleScreeningLines) {
    throw new InputError(
      `depth 3 takes at most ${limits.tripleScreeningLines} lines, and this grid has ${grid.lines.count}`,
    );
  }

  const screen = new Screen(new SupplyGraph(Scope.whole(grid)));
  const lines = elements === 'buses' ? undefined : ranking;
  const splittingBuses = screenBuses(screen, elements === 'lines' ? undefined : ranking);
  const counts: ContingenciesResult['counts'] = { 1: screenBridges(screen, lines) };
  if (depth >= 2) counts[2] = screenPairs(screen, lines);
  if (depth === 3) counts[3] = screenTriples(screen, lines);
  const worst = ranking.list().map((loss) => {
    const described = describe(screen, loss);
    const cutOff = described.cutOff.flatMap((id) => countedIds(view, grid.buses.find(id)));
    return { ...described, cutOff: cutOff.slice(0, limits.namedCutOffBuses) };
  });
  return { counts, splittingBuses, worst };
}

function screenBuses(screen: Screen, ranking?: Ranking): number {
  const { inService, loadWatts, scope } = screen.network;
  // Without generators nothing is known of supply, but a bus that is out still loses its own load.
  const ownLoadOnly = scope.grid.generators.count === 0;
  let splitting = 0;
  for (let v = 0; v < inService.length; v++) {
    if (inService[v] === 0) continue;
    screen.atBus(v);
    if (ownLoadOnly) screen.lossWatts = loadWatts[v];
    if (screen.busesCutOff > 0) splitting++;
    if (screen.lossPairs > 0 || screen.lossWatts > 0) ranking?.consider(screen, v);
  }
  return splitting;
}

function screenBridges(screen: Screen, ranking?: Ranking): number {
  let bridges = 0;
  for (let edge = 0; edge < screen.forest.below.length; edge++) {
    if (!screen.forest.isBridge(edge)) continue;
    bridges++;
    ranking?.consider(screen.atCut(edge), NONE, edge);
  }
  return bridges;
}

function screenPairs(screen: Screen, ranking?: Ranking): number {
  let pairs = 0;
  for (let c = 0; c < screen.series.count; c++) {
    const size = screen.series.size(c);
    if (size < 2) continue;
    pairs += (size * (size - 1)) / 2;
    if (ranking) screen.rankPairs(c, ranking);
  }
  return pairs;
}

function screenTriples(screen: Screen, ranking?: Ranking): number {
  const { series, forest } = screen;
  const { starts, edges } = series;
  const roots = Array.from(forest.vertex.filter((_, place) => forest.root[place] === place));
  const classes = seriesTriples(forest.graph, series, roots);
  let triples = 0;
  for (let t = 0; t < classes.length; t += 3) {
    triples += series.size(classes[t]) * series.size(classes[t + 1]) * series.size(classes[t + 2]);
  }
  if (!ranking) return triples;
  if (triples > limits.rankedTriples) {
    throw new InputError(
      `${triples} triples of lines split this grid, and at most ${limits.rankedTriples} can be ranked; use depth 2`,
    );
  }
  for (let t = 0; t < classes.length; t += 3) {
    const [first, second, third] = classes
      .slice(t, t + 3)
      .map((c) => edges.subarray(starts[c], starts[c + 1]));
    for (const a of first) {
      for (const b of second) {
        for (const c of third) ranking.consider(screen.atCut(a, b, c), NONE, a, b, c);
      }
    }
  }
  return triples;
}

/** Puts ids to a loss, and confirms that its lines are a cut. */
export function describe(
  screen: Screen,
  loss: ContingencyLoss,
): ContingenciesResult['worst'][number] {
  const { scope } = screen.network;
  const { vertex, edges } = loss;
  const split = vertex === NONE ? screen.atCut(edges[0], edges[1], edges[2]) : screen.atBus(vertex);
  const cutOff = split.cutOff();
  if (vertex === NONE) split.confirm(edges, cutOff);
  return {
    lines: edges.map((edge) => scope.lineId(edge)),
    buses: vertex === NONE ? [] : [scope.busId(vertex)],
    lossPairs: loss.lossPairs,
    lossMw: toMegawatts(loss.lossWatts),
    busesCutOff: loss.busesCutOff,
    cutOff: firstBusIds(screen.network, cutOff),
  };
}
