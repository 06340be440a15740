// The figures of a `contingency` alert.
import { createHash } from 'node:crypto';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import type { AlertCandidate } from '../../alerts/study-result.js';
import type { Cause } from '../../alerts/schemas.js';
import { describe } from './contingencies.js';
import type { Departure } from './departures.js';
import type { Exposure } from './exposures.js';
import { toMegawatts } from '../../topology/totals.js';
import { firstBusIds } from './cut-off.js';
import { consequence, nameCauses } from './exposure-words.js';
import type { ContingencyLoss } from './ranking.js';
import type { Screening } from './screening.js';
import { causeOf } from '../../alerts/cause.js';
import { grouped } from '../../grid/prose.js';

export type Described = ReturnType<typeof describe> & {
  fault?: { busbar?: string; line?: string };
  breakers?: string[];
};

export const jsonBytes = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

function describeLoss({ scope, screen, faults }: Screening, loss: ContingencyLoss): Described {
  if (!loss.fault) return describe(screen, loss);
  const { kind, id, zone } = loss.fault;
  const { zones, split } = faults!;
  return {
    lines: kind === 'line' ? [id] : [],
    buses: kind === 'line' ? [] : [id],
    lossPairs: loss.lossPairs,
    lossMw: toMegawatts(loss.lossWatts),
    busesCutOff: loss.busesCutOff,
    cutOff: firstBusIds(zones, split.atBus(zone).cutOff()),
    fault: { [kind]: id },
    breakers: zones.breakersAround([zone]).map((slot) => scope.grid.switches.id(slot)),
  };
}

export function exposureCandidate(now: Screening, exposure: Exposure): AlertCandidate {
  const { grid } = now.scope;
  const { subjects, count, singles, worstLine } = exposure;
  const causes = [...exposure.causes];
  const losses = exposure.worst.list();
  const listed = losses.map((loss) => describeLoss(now, loss));
  const [worst] = listed;
  // An operator asks first about single lines, so the worst of those is named as well.
  const named =
    worstLine && worstLine !== losses[0] ? [worst, describeLoss(now, worstLine)] : [worst];
  const others = count - named.length;
  const rest =
    others === 0
      ? ''
      : `; ${grouped(others)} more ${others === 1 ? 'contingency is' : 'contingencies are'} exposed`;
  const state = nameCauses(grid, subjects);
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
    contingencies: listed.map(
      ({ lines, buses, busesCutOff, lossMw, lossPairs, fault, breakers }) => ({
        lines,
        buses,
        busesCutOff,
        lossMw,
        lossPairs,
        ...(fault && { fault, breakers }),
      }),
    ),
  } satisfies AlertCandidate['figures'];
  const candidate = {
    key: keyOf(grid, subjects),
    message: `With ${state}, ${named.map((loss) => consequence(grid, loss)).join(', and ')}${rest}.`,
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

export function keyOf(grid: Grid, causes: Departure[]): string {
  const names = causes.map(({ kind, slot }) => [kind, grid.table(kind).id(slot)]);
  return createHash('sha256').update(JSON.stringify(names)).digest('base64url').slice(0, 22);
}

function asCause(grid: Grid, { kind, slot, out }: Departure): Cause {
  return causeOf(grid, { kind, action: out ? 'outage' : 'restore', id: grid.table(kind).id(slot) });
}
