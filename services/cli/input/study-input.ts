import {
  readContingencyList,
  type ContingencyList,
} from '../../../libs/formats/contingencies/read.js';
import type { EventText } from '../../../libs/formats/events/text.js';
import { FileErrors } from '../../../libs/formats/input/faults.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import type { ReadOptions } from '../../../libs/formats/read-options.js';
import { InputError } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { limits } from '../../../libs/grid/limits.js';
import { warn } from '../output/terminal.js';

/** What `withReaderFlags` adds to a command. */
export type ReaderFlags = Omit<ReadOptions, 'warn'>;

export interface StudyFlags extends ReaderFlags {
  events?: string;
  strict?: boolean;
  json?: boolean;
}

/** Reads a grid as the flags say, with its warnings and each of its faults on standard error. */
export async function readGridFile(path: string, flags: ReaderFlags): Promise<Grid> {
  try {
    return await readCompactGrid(path, { ...flags, warn });
  } catch (error) {
    if (!(error instanceof FileErrors)) throw error;
    const { length } = error.faults;
    for (const fault of error.faults) warn(fault.message);
    const count = length < limits.listedFaults ? `${length}` : `stopped after ${length}`;
    throw new InputError(`${path}: ${count} faults`);
  }
}

/** With the grid, a log may name an element without saying what kind it is. */
export async function readEventFile(
  path: string,
  flags: ReaderFlags,
  grid?: Grid,
): Promise<Iterable<EventText>> {
  const { readEvents } = await import('../../../libs/formats/events/read.js');
  return readEvents(path, { ...flags, warn }, grid);
}

/** The grid that a study is to run on: the file's, after the events of `--events`. */
export async function readStudyInput(
  path: string,
  flags: StudyFlags & { list?: string },
): Promise<{ grid: Grid; seq: number }> {
  if (flags.list === '-' && flags.events === '-') {
    throw new InputError('--list and --events cannot both read standard input');
  }
  const grid = await readGridFile(path, flags);
  if (flags.events === undefined) return { grid, seq: 0 };
  // Loaded only here, since the event schemas would slow every plain study's start.
  const [{ Pipeline }, { Tally }] = await Promise.all([
    import('../../../libs/history/replay/pipeline.js'),
    import('../output/tally.js'),
  ]);
  const events = await readEventFile(flags.events, flags, grid);
  const pipeline = new Pipeline(grid);
  const tally = new Tally(flags.events);
  for (const event of events) tally.note(event, pipeline.submit(event.text));
  tally.conclude(flags.strict);
  return { grid: pipeline.grid, seq: pipeline.summary.seq };
}

/** The contingencies of `--list`, if it is given. */
export async function readList(
  flags: StudyFlags & { list?: string },
  grid?: Grid,
): Promise<ContingencyList | undefined> {
  if (flags.list === undefined) return undefined;
  return readContingencyList(flags.list, { ...flags, warn }, grid);
}
