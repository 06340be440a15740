// What pandapower's `to_json` writes, from version 2. Nothing that the file names is ever loaded.
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import type { Source } from '../input/source.js';
import type { ReadOptions } from '../read-options.js';
import { FrameRow, frameRows, isFrame, unwrapped } from './frames.js';
import { gridOfNetwork } from './network.js';

export function parsePandapower(source: Source, json: unknown, options: ReadOptions = {}): Grid {
  let content: unknown;
  try {
    content = unwrapped(json);
  } catch (error) {
    throw source.locate(error, undefined);
  }
  const entries = isObject(content) ? content : {};
  const { user_pf_options: saved } = entries;
  const rowOf = (values: Record<string, unknown>) =>
    new FrameRow('', (name) => {
      const value = values[name];
      return isObject(value) ? unwrapped(value) : value;
    });
  const flowOptions = isObject(saved) ? saved : {};
  return gridOfNetwork(
    {
      tables: Object.keys(entries).filter((name) => name === 'bus' || isFrame(entries[name])),
      rows: (table) => frameRows(entries[table]),
      parameters: rowOf(entries),
      flowOptions: rowOf(flowOptions),
      flowOptionNames: Object.keys(flowOptions),
      fault: (reason, table) =>
        source.fault(reason, table ? Math.max(0, source.text.indexOf(`"${table}":`)) : undefined),
      warn: (reason) => source.warn(reason),
    },
    options,
  );
}
