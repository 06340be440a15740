// The outages in force, and which of them an alert follows from where it names none that is.
import { keysOfOutage } from '../../alerts/incidents/placing.js';
import type { Origins, OutageRow } from '../../alerts/incidents/schemas.js';
import type { Alert } from '../../alerts/schemas.js';
import { NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { describeElement } from '../../grid/names.js';
import { outagesInForce } from '../../topology/outages.js';
import type { OutageOnsets } from './onsets.js';

export type Unexplained = Pick<Alert, 'id' | 'raisedSeq' | 'buses' | 'lines'>;

/** The alerts to find an outage for. */
export interface OriginOptions {
  alerts?: Unexplained[];
}

function describeOutages(grid: Grid, onsets: OutageOnsets): OutageRow[] {
  return outagesInForce(grid, (kind, id) => onsets.of(kind, id)).map((outage) => {
    const { kind, id, switches = [] } = outage;
    const table = grid.table(kind);
    const slot = table.find(id);
    const known = [
      onsets.of(kind, id),
      ...switches.map((open) => onsets.of('switch', open)),
    ].filter((onset) => onset !== undefined);
    const seqs = known.map(({ seq }) => seq);
    const hasMw = kind === 'generator' || kind === 'load';
    return {
      ...outage,
      ...describeElement(grid, kind, slot),
      reason: known.find(({ cause }) => cause)?.cause,
      seq: seqs.length > 0 ? Math.min(...seqs) : undefined,
      mw: hasMw ? table.number('mw', slot, 0) : undefined,
    };
  });
}

/** The buses within reach of the seeds, ring by ring, whatever is out. A switch adds no distance. */
function* rings(grid: Grid, seeds: number[]): Generator<number[]> {
  const reached = new Set<number>();
  const beyond = (table: Grid['lines'], bus: number) =>
    table.at(bus).flatMap((slot) => table.places(slot));
  let next = seeds;
  for (let distance = 0; distance <= limits.incidentReachLines; distance++) {
    const ring: number[] = [];
    for (const bus of next) {
      if (reached.has(bus)) continue;
      reached.add(bus);
      ring.push(bus);
      next.push(...beyond(grid.switches, bus));
    }
    yield ring;
    next = ring.flatMap((bus) => beyond(grid.lines, bus));
  }
}

/**
 * The outage of the very event at which the alert was raised, if that is within reach or is a
 * generator's, whose loss the whole island shares. Otherwise the nearest earlier one.
 */
function originFinder(grid: Grid, outages: OutageRow[]) {
  const seqsAt = new Map<number, number[]>();
  for (const { kind, id, seq } of outages) {
    if (seq === undefined) continue;
    const table = grid.table(kind);
    for (const bus of table.places(table.find(id)))
      seqsAt.set(bus, [...(seqsAt.get(bus) ?? []), seq]);
  }
  const trips = new Set(outages.filter(({ kind }) => kind === 'generator').map(({ seq }) => seq));
  const all = new Set(outages.map(({ seq }) => seq ?? Infinity));
  const earliest = [...all].reduce((a, b) => Math.min(a, b), Infinity);

  return ({ raisedSeq, buses, lines = [] }: Unexplained): number | undefined => {
    if (trips.has(raisedSeq)) return raisedSeq;
    if (raisedSeq < earliest) return undefined;
    const slots = lines.map((id) => grid.lines.find(id)).filter((slot) => slot !== NONE);
    const seeds = [
      ...buses.map((id) => grid.buses.find(id)).filter((bus) => bus !== NONE),
      ...slots.flatMap((slot) => grid.lines.places(slot)),
    ];
    let nearest: number | undefined;
    for (const ring of rings(grid, seeds)) {
      const seqs = ring.flatMap((bus) => seqsAt.get(bus) ?? []).filter((seq) => seq <= raisedSeq);
      if (seqs.includes(raisedSeq)) return raisedSeq;
      if (seqs.length > 0) nearest ??= seqs.reduce((a, b) => Math.max(a, b));
      if (nearest !== undefined && !all.has(raisedSeq)) break;
    }
    return nearest;
  };
}

export function originsAt(
  grid: Grid,
  seq: number,
  onsets: OutageOnsets,
  { alerts }: OriginOptions,
): Omit<Origins, 'follows'> & Partial<Origins> {
  const outages = describeOutages(grid, onsets);
  if (alerts === undefined) return { seq, outages };
  const find = originFinder(grid, outages);
  const found = alerts.map((alert) => [alert.id, find(alert)] as const);
  const follows = Object.fromEntries(found.filter(([, origin]) => origin !== undefined));
  const listed = new Set(outages.flatMap(keysOfOutage));
  const opened = onsets.keys().filter((key) => !listed.has(key));
  return { seq, outages, follows: follows as Origins['follows'], opened };
}
