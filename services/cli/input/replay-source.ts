import { splitLines, type EventText } from '../../../libs/formats/events/text.js';
import { InputError } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import type { Thresholds } from '../../../libs/alerts/thresholds.js';
import type { StretchFlags } from '../../../libs/client/stretch.js';
import { readEventFile, readGridFile, type ReaderFlags } from './study-input.js';

export interface ReplaySource {
  grid: Grid;
  /** What warnings call the events. */
  name: string;
  events: Iterable<EventText>;
  /** Of the monitor that the grid was exported from. */
  seq?: number;
  thresholds?: Partial<Thresholds>;
}

/** Two files; or with neither, a stretch of a running monitor's log. */
export async function readReplaySource(
  gridPath: string | undefined,
  eventsPath: string | undefined,
  flags: StretchFlags & ReaderFlags,
): Promise<ReplaySource> {
  if (gridPath === undefined) return fromMonitor(flags);
  if (eventsPath === undefined) {
    throw new InputError(
      'replay takes a grid and a file of events, or neither to replay a running monitor',
    );
  }
  if (flags.from !== undefined || flags.to !== undefined) {
    throw new InputError(
      '--from and --to choose a stretch of a running monitor; leave out the two files',
    );
  }
  const grid = await readGridFile(gridPath, flags);
  return {
    grid,
    name: eventsPath,
    events: await readEventFile(eventsPath, flags, grid),
    ...origin(grid),
  };
}

async function fromMonitor(flags: StretchFlags): Promise<ReplaySource> {
  const [{ readStretch }, { fromSerializedGraph }] = await Promise.all([
    import('../../../libs/client/stretch.js'),
    import('../../../libs/grid/serialized-graph.js'),
  ]);
  const stretch = await readStretch(flags);
  const events: EventText[] = [];
  for await (const page of stretch.events) {
    for (const { text } of splitLines(page)) events.push({ text, line: events.length + 1 });
  }
  const grid = fromSerializedGraph(JSON.parse(stretch.gridJson));
  return { grid, name: 'the log', events, ...origin(grid) };
}

function origin(grid: Grid): Pick<ReplaySource, 'seq' | 'thresholds'> {
  const { seq, thresholds } = (grid.attributes.exportedAt ?? {}) as Partial<ReplaySource>;
  return { seq: Number.isSafeInteger(seq) && seq! > 0 ? seq : 0, thresholds };
}
