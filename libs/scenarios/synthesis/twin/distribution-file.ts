import { writeFile } from 'node:fs/promises';
import { findInJson } from '../../../formats/json-places.js';
import type { ReadOptions } from '../../../formats/read-options.js';
import { Source } from '../../../formats/source.js';
import { decodeText, inputName, readBytes } from '../../../formats/text.js';
import { FileError, InputError, messageOf } from '../../../model/errors.js';
import { limits } from '../../../model/limits.js';
import { checkedDistribution } from './check-distribution.js';
import type { Distribution } from './distribution.js';

export async function readDistribution(path: string, options: ReadOptions): Promise<Distribution> {
  const file = inputName(path);
  const bytes = await readBytes(path, limits.gridFileBytes);
  const source = new Source(file, decodeText(bytes, file, options.warn, options.encoding));
  try {
    return checkedDistribution(JSON.parse(source.text));
  } catch (error) {
    if (error instanceof InputError) throw source.fault(error.message);
    // The walk throws a fault of syntax with its place.
    findInJson(source, []);
    throw source.fault(`not valid JSON: ${messageOf(error)}`);
  }
}

/** A class or a count to a line, so that the owner can read what is being handed over. */
export async function writeDistribution(distribution: Distribution, path: string): Promise<void> {
  const fields = Object.entries(distribution).map(([name, value]) => {
    const text = Array.isArray(value)
      ? `[${value.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}\n  ]`
      : JSON.stringify(value);
    return `  "${name}": ${text}`;
  });
  await writeFile(path, `{\n${fields.join(',\n')}\n}\n`).catch((error: unknown) => {
    throw new FileError({ file: path }, `cannot be written: ${messageOf(error)}`);
  });
}
