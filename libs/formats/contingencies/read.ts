import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import { limits } from '../../grid/limits.js';
import type { EvaluateOptions } from '../../studies/islanding/schemas.js';
import { readJsonFile } from '../input/json-file.js';
import type { ReadOptions } from '../read-options.js';

export type ContingencyList = EvaluateOptions['contingencies'];

/** A JSON array, bare or under `contingencies`. Its items are checked when they are evaluated. */
export function readContingencyList(
  path: string,
  options: ReadOptions,
  _grid?: Grid,
): Promise<ContingencyList> {
  return readJsonFile(path, limits.requestBytes, options, (value) => {
    const list = isObject(value) ? value.contingencies : value;
    if (Array.isArray(list)) return list as ContingencyList;
    throw new InputError('expected a list such as [{"name": "A", "lines": ["7", "9"]}]');
  });
}
