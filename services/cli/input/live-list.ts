import { InputError } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { casesOf } from '../../../libs/studies/security/contingency-list.js';
import type { LiveList } from '../../../libs/studies/security/live/list.js';
import { readList, type StudyFlags } from './study-input.js';

/** The contingencies of `serve --list`, which must all be the grid's. */
export async function readLiveList(
  flags: StudyFlags & { list?: string },
  grid: Grid | undefined,
): Promise<LiveList | undefined> {
  if (flags.list === undefined) return undefined;
  if (grid === undefined)
    throw new InputError(
      '--list needs --grid; a running monitor takes a list at PUT /api/v1/security/list',
    );
  const contingencies = await readList(flags, grid);
  casesOf(grid, { contingencies, include: [] });
  return { contingencies };
}
