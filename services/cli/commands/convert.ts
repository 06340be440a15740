import { outputFormat, writeGrid, type OutputFormat } from '../../../libs/formats/write-grid.js';
import { InputError } from '../../../libs/grid/errors.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, printable } from '../../../libs/formats/output/text.js';
import { warn, write } from '../output/terminal.js';

export interface ConvertFlags extends StudyFlags {
  out?: string;
  format?: OutputFormat;
}

export async function run(
  path: string,
  output: string | undefined,
  flags: ConvertFlags,
): Promise<void> {
  const out = output ?? flags.out;
  if (!out || (output !== undefined && flags.out !== undefined)) {
    throw new InputError('name one output, as in: gridwarden convert case.raw case.json');
  }
  const format = flags.format ?? outputFormat(out);
  const { grid } = await readStudyInput(path, flags);
  await writeGrid(grid, out, { format, warn });
  if (out === '-') return;
  const [buses, lines, generators] = [grid.buses.count, grid.lines.count, grid.generators.count];
  const counts = `${counted(buses, 'bus', 'buses')}, ${counted(lines, 'line')} and ${counted(generators, 'generator')}`;
  await write(
    flags.json
      ? `${JSON.stringify({ out, format, buses, lines, generators })}\n`
      : `Wrote ${counts} to ${printable(out)}\n`,
  );
}
