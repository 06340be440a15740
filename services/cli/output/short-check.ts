import { checkGrid } from '../../../libs/formats/check/check.js';
import { shortCheck } from '../../../libs/formats/check/text.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { warn } from './terminal.js';

export function printShortCheck(grid: Grid): void {
  for (const line of shortCheck(checkGrid(grid))) warn(line);
}
