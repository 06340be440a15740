import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import type { EvaluateOptions } from '../../studies/islanding/schemas.js';
import { inputName, isZip, nameParts, readBytes } from '../input/bytes.js';
import { Source } from '../input/source.js';
import { decodeText } from '../input/text.js';
import type { ReadOptions } from '../read-options.js';
import { oneWorksheet } from '../tables/one-worksheet.js';
import { ListDraft } from './draft.js';
import { ElementFinder } from './element-finder.js';

export type ContingencyList = EvaluateOptions['contingencies'];

const CON = /^[ \t]*END\b/im;
const CHANGE_TABLE = /^[ \t]*(function\b|chgtab[ \t]*=|define_constants)/m;

/** JSON, a table, a PSS/E .con file or a MATPOWER change table. All but JSON need the grid. */
export async function readContingencyList(
  path: string,
  options: ReadOptions,
  grid?: Grid,
): Promise<ContingencyList> {
  const { warn } = options;
  const file = inputName(path);
  const { stem, extension } = nameParts(file);
  const bytes = await readBytes(path, limits.requestBytes);
  const text = isZip(bytes) ? undefined : decodeText(bytes, file, warn, options.encoding);
  const source = new Source(file, text ?? '', warn);
  if (text !== undefined && (extension === '.json' || /^\s*([[{]|$)/.test(text))) {
    return (await import('./json.js')).readJsonList(source) as ContingencyList;
  }
  if (grid === undefined) throw source.fault('without a grid, a list must be JSON');

  const [draft, finder] = [new ListDraft(file, warn), new ElementFinder(grid)];
  const isTable = text === undefined || ['.csv', '.tsv'].includes(extension);
  if (!isTable && (extension === '.m' || CHANGE_TABLE.test(text))) {
    (await import('./change-table.js')).readChangeTable(source, grid, draft);
  } else if (!isTable && (extension === '.con' || CON.test(text))) {
    (await import('./psse-con.js')).readCon(source, finder, draft);
  } else {
    const sheet =
      text === undefined
        ? await oneWorksheet(file, bytes, /conting|ctg|outage|n-\d/i, options)
        : (await import('../tables/csv-sheet.js')).csvSheet(file, stem, text);
    (await import('./table.js')).readListTable(sheet, finder, draft, warn);
  }
  return draft.finish();
}
