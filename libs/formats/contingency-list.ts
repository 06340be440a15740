import { messageOf } from '../model/errors.js';
import { isObject } from '../model/json.js';
import { limits } from '../model/limits.js';
import type { EvaluateOptions } from '../screening/schemas.js';
import { findInJson } from './json-places.js';
import { Source } from './source.js';
import { inputName, readText } from './text.js';

/** A JSON array, bare or under `contingencies`. Its items are checked when they are evaluated. */
export async function readContingencyList(
  path: string,
  warn?: (message: string) => void,
): Promise<EvaluateOptions['contingencies']> {
  const source = new Source(inputName(path), await readText(path, limits.requestBytes, warn));
  let value: unknown;
  try {
    value = JSON.parse(source.text);
  } catch (error) {
    findInJson(source, []);
    throw source.fault(`not valid JSON: ${messageOf(error)}`);
  }
  const list = isObject(value) ? value.contingencies : value;
  if (Array.isArray(list)) return list as EvaluateOptions['contingencies'];
  throw source.fault('expected a list such as [{"name": "A", "lines": ["7", "9"]}]');
}
