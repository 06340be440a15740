import { quote } from '../../grid/errors.js';
import { isObject } from '../../grid/json.js';
import { parseJson } from '../input/json-file.js';
import type { Source } from '../input/source.js';
import { listed } from '../tables/data-table.js';
import { KINDS, type Kind } from './draft.js';
import { kindNamed } from './list-columns.js';

/** A JSON array, bare or under `contingencies`. Its items are checked when they are evaluated. */
export function readJsonList(source: Source): unknown[] {
  const value = parseJson(source);
  const list = isObject(value) ? value.contingencies : value;
  if (!Array.isArray(list)) {
    throw source.fault('expected a list such as [{"name": "A", "lines": ["7", "9"]}]');
  }
  const extra = new Set<string>();
  const contingencies = list.map((item: unknown, place) => {
    if (!isObject(item)) return item;
    const { remarks, ...fields } = item;
    const entries = Object.entries(fields).filter(([, field]) => field !== null);
    const isOurs = ([key]: [string, unknown]) => key === 'name' || KINDS.includes(key as Kind);
    const others = entries.filter((entry) => !isOurs(entry));
    for (const [key] of others) {
      // As a remark, it would leave the element in service.
      const kind = kindNamed(key);
      if (kind)
        throw source.fault(`contingency ${place + 1}: write ${quote(key)} as "${kind}": […]`);
      extra.add(key);
    }
    const own = isObject(remarks)
      ? remarks
      : remarks === undefined || remarks === null
        ? {}
        : { remarks };
    const kept = { ...own, ...Object.fromEntries(others) };
    const ours = Object.fromEntries(entries.filter(isOurs));
    return Object.keys(kept).length > 0 ? { ...ours, remarks: kept } : ours;
  });
  if (extra.size > 0) source.warn(`kept as remarks: ${listed([...extra])}`);
  return contingencies;
}
