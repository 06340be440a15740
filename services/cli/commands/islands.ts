import { findIslands, type IslandOptions } from '../../../libs/research/islands.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';

const LISTED_BUSES = 8;

export async function run(
  path: string,
  flags: StudyFlags & IslandOptions & { top: number },
): Promise<void> {
  const { grid } = await readStudyInput(path, flags);
  const result = findIslands(grid, flags);
  if (flags.json) return write(`${JSON.stringify(result)}\n`);

  const { islands, squarings, checked } = result;
  const matrix = `${counted(squarings ?? 0, 'squaring')} of the adjacency matrix`;
  const alone = squarings === undefined ? 'graph search' : matrix;
  const how = checked ? `graph search and by ${matrix}, which agree` : alone;
  const rows = islands
    .slice(0, flags.top)
    .map(({ buses }) => [
      buses.slice(0, LISTED_BUSES).join(', ') + (buses.length > LISTED_BUSES ? ', …' : ''),
      figure(buses.length),
    ]);
  await write(
    `${counted(islands.length, 'island')}, by ${how}\n\n${table([['island', 'buses'], ...rows])}`,
  );
}
