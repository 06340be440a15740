import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { nameElement } from '../../../libs/grid/names.js';
import { faults } from '../../../libs/studies/faults/faults.js';
import type { FaultsOptions, FaultsResult } from '../../../libs/studies/faults/schemas.js';
import { firstIds } from '../input/element-ids.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { warn, write } from '../output/terminal.js';

type Fault = FaultsResult['faults'][number];

export async function run(
  path: string,
  flags: StudyFlags & FaultsOptions & { top: number },
): Promise<void> {
  const { grid, seq } = await readStudyInput(path, { ...flags, substations: true });
  const result = faults(grid, { breakerFailure: flags.breakerFailure });
  // Without the advice on --substations, which this command has already followed.
  if (result.assumption) warn(result.assumption.split(';')[0]);
  if (flags.json) return write(`${JSON.stringify(result)}\n`);

  const cleared = result.faults.map((fault) => ({ fault, ...fault }));
  const failed = result.faults.flatMap(
    (fault) => fault.breakerFailures?.map((failure) => ({ fault, ...failure })) ?? [],
  );
  const worst = <Row extends { lostMw: number }>(rows: Row[]) =>
    rows.sort((a, b) => b.lostMw - a.lostMw).slice(0, flags.top);
  const losing = (rows: { lostMw: number }[]) => figure(rows.filter((r) => r.lostMw > 0).length);
  const name = (id: string) => grid.switches.name(grid.switches.find(id)) ?? id;
  const opening = (ids: string[]) => firstIds(ids.map(name), 3);

  const rows = worst(cleared).map((row) => [
    site(grid, row.fault),
    opening(row.breakers),
    figure(row.lostMw, 1),
  ]);
  await write(
    `${printable(grid.attributes.name ?? 'grid')} at seq ${seq}\n\n` +
      `${counted(cleared.length, 'fault')}, ${losing(cleared)} with a loss of load\n` +
      table([['fault on', 'opens', 'lostMw'], ...rows], 2),
  );
  if (failed.length === 0) return;
  const failures = worst(failed).map((row) => [
    site(grid, row.fault),
    name(row.breaker),
    opening(row.breakers),
    figure(row.lostMw, 1),
  ]);
  await write(
    `\n${counted(failed.length, 'breaker failure')}, ${losing(failed)} with a loss of load\n` +
      table([['fault on', 'fails', 'opens', 'lostMw'], ...failures], 3),
  );
}

function site(grid: Grid, { busbar, line }: Fault): string {
  return line === undefined
    ? nameElement(grid, 'bus', grid.buses.find(busbar!))
    : nameElement(grid, 'line', grid.lines.find(line));
}
