import { InputError } from '../../../libs/grid/errors.js';
import { replaySource, type ReplaySource } from '../../../libs/history/replay/source.js';
import type { StretchFlags } from './connect.js';
import { readEventFile, readGridFile, type ReaderFlags } from './study-input.js';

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
  return replaySource(grid, eventsPath, await readEventFile(eventsPath, flags, grid));
}

async function fromMonitor(flags: StretchFlags): Promise<ReplaySource> {
  const [{ readStretch, stretchSource }, { connect }] = await Promise.all([
    import('../../../libs/client/stretch.js'),
    import('./connect.js'),
  ]);
  return stretchSource(await readStretch(connect(flags), flags));
}
