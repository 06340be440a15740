import { distributions } from '../../../libs/research/islands.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, percent, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';

export async function run(path: string, flags: StudyFlags): Promise<void> {
  const { grid } = await readStudyInput(path, flags);
  const result = distributions(grid);
  if (flags.json) return write(`${JSON.stringify(result)}\n`);

  const { buses, links, islands } = result;
  const row = (value: number, count: number, total: number) => [
    figure(value),
    figure(count),
    percent(count / total),
  ];
  const degrees = result.degrees.map((entry) => row(entry.degree, entry.buses, buses));
  const sizes = result.islandSizes.map((entry) => row(entry.buses, entry.islands, islands));
  const parts = [
    `${counted(buses, 'bus', 'buses')}, ${counted(links, 'link')}, ${counted(islands, 'island')}\n`,
    table([['degree', 'buses', 'share'], ...degrees], 0),
    table([['size', 'islands', 'share'], ...sizes], 0),
  ];
  await write(parts.join('\n'));
}
