import { readCompactGrid } from '../../libs/formats/read-grid.js';
import type { Grid } from '../../libs/model/grid.js';
import { warn } from './terminal.js';

export interface StudyFlags {
  events?: string;
  strict?: boolean;
  json?: boolean;
}

/** The grid that a study is to run on: the file's, after the events of `--events`. */
export async function readStudyInput(
  path: string,
  flags: StudyFlags,
): Promise<{ grid: Grid; seq: number }> {
  const grid = await readCompactGrid(path, { warn });
  if (flags.events === undefined) return { grid, seq: 0 };
  // Loaded only here, since the event schemas would slow every plain study's start.
  const [{ readEvents }, { Pipeline }, { Tally }] = await Promise.all([
    import('../../libs/formats/read-events.js'),
    import('./pipeline.js'),
    import('./tally.js'),
  ]);
  const events = await readEvents(flags.events, warn);
  const pipeline = new Pipeline(grid);
  const tally = new Tally(flags.events);
  for (const { text, line } of events) tally.note(line, pipeline.submit(text));
  tally.conclude(flags.strict);
  return { grid: pipeline.grid, seq: pipeline.summary.seq };
}
