// The words and figures of a `contingency` alert.
import { createHash } from 'node:crypto';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import type { AlertCandidate } from '../../alerts/study-result.js';
import type { Cause } from '../../alerts/schemas.js';
import { describe } from './contingencies.js';
import type { Departure } from './departures.js';
import type { Exposure } from './exposures.js';
import type { Screen } from './screen.js';

type Described = ReturnType<typeof describe>;

const NAMED_CAUSES = 3;

export const jsonBytes = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

export function exposureCandidate(screen: Screen, exposure: Exposure): AlertCandidate {
  const { grid } = screen.network.scope;
  const { causes, count, singles, worstLine } = exposure;
  const losses = exposure.worst.list();
  const listed = losses.map((loss) => describe(screen, loss));
  const [worst] = listed;
  // An operator asks first about single lines, so the worst of those is named as well.
  const named =
    worstLine && worstLine !== losses[0] ? [worst, describe(screen, worstLine)] : [worst];
  const others = count - named.length;
  const rest =
    others === 0
      ? ''
      : `; ${grouped(others)} more ${others === 1 ? 'contingency is' : 'contingencies are'} exposed`;
  const state = nameCauses(grid, causes);
  const figures = {
    kind: 'contingency',
    severity: singles > 0 ? 'warning' : 'info',
    study: 'islanding',
    buses: [...worst.buses, ...worst.cutOff].slice(0, limits.namedCutOffBuses),
    busCount: worst.buses.length + worst.busesCutOff,
    loadMw: worst.lossMw,
    lines: worst.lines,
    causes: causes.slice(0, limits.alertListedCauses).map((cause) => asCause(grid, cause)),
    contingencyCount: count,
    contingencies: listed.map(({ lines, buses, busesCutOff, lossMw, lossPairs }) => ({
      lines,
      buses,
      busesCutOff,
      lossMw,
      lossPairs,
    })),
  } satisfies AlertCandidate['figures'];
  const candidate = {
    key: keyOf(grid, causes),
    message: `With ${state}, ${named.map(consequence).join(', and ')}${rest}.`,
    clearedMessage: `The exposure that came with ${state} has ended, or is now under another alert.`,
    figures,
  };
  // Long ids shorten the lists, not the number of alerts.
  const share = limits.exposureNoticeBytes / limits.exposureNotices;
  for (const list of [figures.buses, figures.causes, figures.contingencies]) {
    while (list.length > 1 && jsonBytes(candidate) >= share) list.length >>= 1;
  }
  return candidate;
}

function keyOf(grid: Grid, causes: Departure[]): string {
  const names = causes.map(({ kind, slot }) => [kind, grid.table(kind).id(slot)]);
  return createHash('sha256').update(JSON.stringify(names)).digest('base64url').slice(0, 22);
}

function asCause(grid: Grid, { kind, slot, out }: Departure): Cause {
  const table = grid.table(kind);
  const [from, to] = grid.busIds(table, slot);
  const place = [{}, { bus: from }, { from, to }][table.arity];
  const action = kind === 'switch' ? (out ? 'open' : 'close') : out ? 'outage' : 'restore';
  return { type: `${kind}.${action}`, [kind]: table.id(slot), ...place };
}

const grouped = (value: number): string => value.toLocaleString('en-US');

function series(items: string[]): string {
  return [items.slice(0, -1).join(', '), items.at(-1)].filter(Boolean).join(' and ');
}

/** "line 7 and bus 4 out", or "line 7 out and line 9 switched in". */
function nameCauses(grid: Grid, causes: Departure[]): string {
  const phrases = [true, false].flatMap((out) => {
    const all = causes.filter((cause) => cause.out === out);
    const names = all
      .slice(0, NAMED_CAUSES)
      .map(({ kind, slot }) => `${kind} ${grid.table(kind).id(slot)}`);
    if (all.length > names.length) names.push(`${grouped(all.length - names.length)} more`);
    return all.length === 0 ? [] : `${series(names)} ${out ? 'out' : 'switched in'}`;
  });
  return phrases.join(' and ');
}

function consequence({ lines, buses, busesCutOff, lossMw }: Described): string {
  const lost =
    buses.length > 0
      ? `bus ${buses[0]}`
      : `${lines.length > 1 ? 'lines' : 'line'} ${series(lines)}`;
  const cutOff = [];
  if (busesCutOff > 0) cutOff.push(`${grouped(busesCutOff)} ${busesCutOff > 1 ? 'buses' : 'bus'}`);
  if (lossMw > 0) {
    cutOff.push(`${lossMw < 10 ? Number(lossMw.toPrecision(2)) : grouped(Math.round(lossMw))} MW`);
  }
  return `losing ${lost} would cut off ${series(cutOff)}`;
}
