import { readJsonFile } from '../../formats/input/json-file.js';
import type { ReadOptions } from '../../formats/read-options.js';
import { limits } from '../../grid/limits.js';
import { checkedDistribution } from './check-distribution.js';
import type { Distribution } from './distribution.js';

export function readDistribution(path: string, options: ReadOptions): Promise<Distribution> {
  return readJsonFile(path, limits.gridFileBytes, options, checkedDistribution);
}

/** A class or a count to a line, so that the owner can read what is being handed over. */
export function distributionText(distribution: Distribution): string {
  const fields = Object.entries(distribution).map(([name, value]) => {
    const text = Array.isArray(value)
      ? `[${value.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}\n  ]`
      : JSON.stringify(value);
    return `  "${name}": ${text}`;
  });
  return `{\n${fields.join(',\n')}\n}\n`;
}
