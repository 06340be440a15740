import { minCut } from '../../../libs/studies/islanding/queries.js';
import type { MinCutOptions } from '../../../libs/studies/islanding/schemas.js';
import { busLabel, firstIds, splitIds } from '../input/element-ids.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';
import { busBranch } from '../../../libs/topology/bus-branch/bus-branch.js';

interface Flags extends StudyFlags, Required<Pick<MinCutOptions, 'capacity'>> {
  from?: string[];
  to: string[];
}

export async function run(path: string, flags: Flags): Promise<void> {
  const { grid } = await readStudyInput(path, flags);
  const { capacity } = flags;
  const from = flags.from && splitIds(grid.buses, flags.from);
  const cut = minCut(grid, { from, to: splitIds(grid.buses, flags.to), capacity });
  if (flags.json) return write(`${JSON.stringify(cut)}\n`);
  if (cut.lines.length === 0) {
    return write(`No line joins these buses to ${from ? 'the sources' : 'any generation'}.\n`);
  }

  const columns = { unit: [], rating: ['ratingMva'], weight: ['weight'] }[capacity];
  const electrical = busBranch(grid).grid;
  const rows = cut.lines.map((id) => {
    const line = grid.lines.find(id);
    const ends = electrical.busIds(electrical.lines, line).map((bus) => busLabel(grid, bus));
    return [id, ...ends, ...columns.map((name) => String(grid.lines.number(name, line)))];
  });
  const total = {
    unit: '',
    rating: `, rated ${figure(cut.value, 1)} MVA`,
    weight: `, of weight ${Number(cut.value.toPrecision(6))}`,
  }[capacity];
  const buses = counted(cut.busesCutOff, 'bus', 'buses');
  const named = printable(firstIds(cut.cutOff, 10, cut.busesCutOff));
  await write(
    `Minimum cut: ${counted(cut.lines.length, 'line')}${total}\n` +
      `It cuts off ${buses} (${named}) with ${figure(cut.loadMw, 1)} MW of load.\n\n` +
      table([['line', 'from', 'to', ...columns], ...rows], 3),
  );
}
