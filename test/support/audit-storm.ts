// The audit's grid and storm, and the direct studies of each state that they pass through.
import { resolveThresholds } from '../../libs/alerts/thresholds.js';
import { parseEvent } from '../../libs/events/events.js';
import { withSubstations } from '../../libs/generators/substations/expand.js';
import { Random } from '../../libs/graph/random/random.js';
import { IslandSearch } from '../../libs/grid/island-search.js';
import { exposures } from '../../libs/studies/islanding/exposure-query.js';
import { powerFlow, security } from '../../libs/studies/security/queries.js';
import { busBranch } from '../../libs/topology/bus-branch/bus-branch.js';
import { randomGrid } from '../../scripts/bench/powerflow/random-grid.js';
import { change } from '../libs/powerflow/grids.js';

export const REALISTIC = { distributedSlack: true, reactiveLimits: true };
/** Low enough for the small loads of this grid. */
export const AUDITED = { contingencyMw: 20 };

/** Rated just above its own flows, so that a storm overloads it. A `layout` gives it substations. */
export function auditedGrid(seed, layout?, size = layout ? 24 : 32) {
  const grid = randomGrid(seed, size);
  for (const { id, fromMw, fromMvar } of powerFlow(grid, REALISTIC).lines) {
    const ratingMva = Math.round(1.4 * Math.hypot(fromMw, fromMvar) + 15);
    grid.apply(change('line.update', id, { ratingMva }));
  }
  return layout ? withSubstations(grid, { layout }) : grid;
}

/** Half way through, one load is more than any flow can carry. It leaves `grid` changed. */
export function stormOn(grid, seed, count) {
  const random = new Random(seed);
  const any = (table) => random.pick(table.ids.filter(Boolean));
  const { switches, hasSwitches } = grid;
  const named = (pattern) =>
    switches.ids.filter((_, slot) => pattern.test(switches.text('name', slot)));
  const [breakers, couplers] = [named(/^Q\d+$/), named(/coupler$/)];
  const setLoad = (id, mw, mvar?) =>
    hasSwitches
      ? { type: 'load.update', load: id, mw, mvar }
      : { type: 'bus.update', bus: id, loadMw: mw, loadMvar: mvar };
  const loaded = hasSwitches ? grid.loads : grid.buses;
  const out = [];
  const events = Array.from({ length: count }, () => {
    const draw = random.below(10);
    if (draw < 3) return setLoad(any(loaded), random.below(40));
    if (out.length > 4 || (draw < 5 && out.length > 0)) {
      const [event] = out.splice(random.below(out.length), 1);
      return { ...event, type: event.type.replace('outage', 'restore').replace('open', 'close') };
    }
    const kind = draw === 9 ? 'generator' : 'line';
    const openable = draw < 7 && couplers.length > 0 ? couplers : breakers;
    out.push(
      hasSwitches && draw < 8
        ? { type: 'switch.open', switch: random.pick(openable) }
        : { type: `${kind}.outage`, [kind]: any(grid.table(kind)) },
    );
    return out.at(-1);
  });
  for (const one of events.slice(0, count >> 1).flatMap(changesOf)) grid.apply(one);
  const view = busBranch(grid).grid;
  const islands = [...new IslandSearch(view).around(view.buses.inOrder())];
  const main = islands.reduce((a, b) => (b.length > a.length ? b : a));
  const bus = main.findLast(
    (one) => view.generators.at(one).length === 0 && (!hasSwitches || view.demandMw(one) > 0),
  );
  const far = hasSwitches ? view.loads.id(view.loads.at(bus)[0]) : view.buses.id(bus);
  const surge = [1e5, 1e5, 0].map((mvar) => setLoad(far, undefined, mvar));
  return events.toSpliced(count >> 1, 0, ...surge);
}

export const changesOf = (event) => parseEvent(JSON.stringify(event)).changes;

/** Gives the direct studies of any seq. */
export function directStudies(newGrid, events, settings) {
  const studies = new Map();
  function studyAt(seq) {
    const grid = newGrid();
    for (const one of events.slice(0, seq).flatMap(changesOf)) grid.apply(one);
    const view = busBranch(grid);
    const flow = powerFlow(grid, REALISTIC);
    const { base, contingencies } = security(grid, settings);
    const busOf = (id) => view.grid.buses.ids[view.busOf(grid.buses.find(id))];
    const vmOf = (node) => flow.buses.find(({ id }) => id === busOf(node))?.vm ?? null;
    // Where the base case has no flow, there is nothing for a contingency to worsen.
    const hasFlow = ({ line, generator, busbar, lines }) => {
      if (generator) return flow.generators.find(({ id }) => id === generator).mw !== null;
      const nodes = busbar ? [busbar] : grid.busIds(grid.lines, grid.lines.find(line ?? lines[0]));
      return nodes.some((node) => vmOf(node) !== null);
    };
    return {
      ...{ flow, base, busOf, vmOf, all: contingencies },
      levelOf: (id) => grid.buses.text('voltageLevelId', grid.buses.find(id)) ?? id,
      unsolved: flow.islands.filter(({ status }) => status === 'diverged'),
      contingencies: contingencies.filter(hasFlow),
      exposures: exposures(grid, { limit: 1000 }, resolveThresholds(AUDITED)).exposures,
    };
  }
  return (seq) => studies.get(seq) ?? studies.set(seq, studyAt(seq)).get(seq);
}
