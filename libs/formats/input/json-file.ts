import { messageOf } from '../../grid/errors.js';
import { inputName } from './bytes.js';
import { checkJsonSyntax } from './json-places.js';
import type { ReadOptions } from '../read-options.js';
import { Source } from './source.js';
import { readText } from './text.js';

/** As `JSON.parse`, with the place of a fault. */
export function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    if (!/\S/.test(source.text)) throw source.fault('the file is empty');
    checkJsonSyntax(source);
    throw source.fault(`not valid JSON: ${messageOf(error)}`);
  }
}

/** Reads a JSON file and gives it to `check`, whose InputError then names the file. */
export async function readJsonFile<T>(
  path: string,
  maxBytes: number,
  { warn, encoding }: ReadOptions,
  check: (value: unknown) => T,
): Promise<T> {
  const source = new Source(inputName(path), await readText(path, maxBytes, warn, encoding));
  try {
    return check(parseJson(source));
  } catch (error) {
    throw source.locate(error, undefined);
  }
}
