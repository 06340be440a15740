import { minimumCut } from '../../graph/connectivity/max-flow.js';
import { InputError, quote } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { checkFields, choice } from '../../grid/options.js';
import { toMegawatts, toWatts } from '../../topology/totals.js';
import { lineValues } from './line-values.js';
import { CAPACITIES, idList } from './options.js';
import type { MinCutOptions, MinCutResult } from './schemas.js';
import { vertexOf, type OpenTopology, type Topology } from './topology.js';

export function findMinCut(open: OpenTopology, options: MinCutOptions): MinCutResult {
  checkFields('options', options, ['from', 'to', 'capacity']);
  const capacity = choice('capacity', options.capacity, CAPACITIES);
  const to = someBuses('to', options.to);
  const from = options.from === undefined ? undefined : someBuses('from', options.from);
  const topology = open([...to, ...(from ?? [])]);
  const sinks = to.map((id) => vertexOf('to', topology, id));
  const sources = from?.map((id) => vertexOf('from', topology, id)) ?? generation(topology);

  const isSource = new Set(sources);
  const both = to.find((_, index) => isSource.has(sinks[index]));
  if (both !== undefined) {
    throw new InputError(
      from
        ? `bus ${quote(both)} is in both from and to`
        : `bus ${quote(both)} has generation of its own, so no loss of lines blacks it out; leave it out of to, or give from`,
    );
  }
  const capacities = capacity === 'unit' ? undefined : lineValues(topology, capacity);
  const cut = minimumCut(topology.graph, sources, sinks, capacities);
  if (!cut) {
    throw new InputError(
      `no cut is finite, because lines without a ${capacity} join the two sets; use unit capacity`,
    );
  }
  const side = cut.sinkSide.filter((v) => topology.inService(v)).sort();
  const cutOff = Array.from(side).flatMap((v) => topology.countedIds(v));
  return {
    value: cut.value,
    lines: cut.edges.map((edge) => topology.lineId(edge)),
    busesCutOff: cutOff.length,
    cutOff: cutOff.slice(0, limits.namedCutOffBuses),
    loadMw: toMegawatts(side.reduce((sum, v) => sum + toWatts(topology.demandMw(v)), 0)),
  };
}

function someBuses(name: string, value: unknown): string[] {
  const ids = idList(name, value);
  if (ids.length === 0) throw new InputError(`${name} names no bus`);
  return ids;
}

function generation(topology: Topology): number[] {
  if (!topology.hasGenerators()) throw new InputError('this grid has no generators, so give from');
  const vertices: number[] = [];
  topology.sources().forEach((units, v) => units === 0 || vertices.push(v));
  return vertices;
}
