// The columns of a table of contingencies.
import { FileError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { spelling } from '../input/values.js';
import type { Cursor, Sheet } from '../tables/sheet.js';
import { vocabulary } from '../tables/vocabulary.js';
import { KINDS, type Kind } from './draft.js';

const KIND_WORDS: Record<Kind, string> = {
  lines: 'lines?|branch(es)?|transformers?|trafos?|cables?',
  buses: 'bus|buss?es|busbars?|nodes?',
  generators: 'generators?|gens?|units?|machines?',
  loads: 'loads?',
  switches: 'switch(es)?|breakers?',
};
const headerOf = (words: string) =>
  new RegExp(`^(outaged?|tripped|lost)?(${words})(ids?|names?|numbers?|no|out)?\\d{0,2}$`);
const ELEMENT = 'elements?|equipment|assets?|devices?|components?|facility|facilities';

/** The likeliest name of each column first. */
const SINGLE_COLUMNS = {
  name: 'contingency contingencyid contingencyname contingencylabel ctg ctgid ctgname ctglabel label case outage name id'.split(
    ' ',
  ),
  from: vocabulary.event.from.names.filter((name) => name !== 'bus1'),
  to: vocabulary.event.to.names.filter((name) => !/^bus[12]$/.test(name)),
  circuit: vocabulary.event.circuit.names,
  kind: 'elementtype equipmenttype devicetype assettype kind type'.split(' '),
  action: ['action', 'operation'],
};

export type Columns = Partial<Record<keyof typeof SINGLE_COLUMNS, number>> & {
  /** Without a kind, the column may name any element. */
  elements: { index: number; kind?: Kind }[];
};

export const kindNamed = (word: string): Kind | undefined =>
  KINDS.find((kind) => KIND_HEADERS[kind].test(spelling(word)));

const KIND_HEADERS = Object.fromEntries(KINDS.map((kind) => [kind, headerOf(KIND_WORDS[kind])]));
const ELEMENT_HEADER = headerOf(ELEMENT);

function columnsOf(cells: string[]): Columns {
  const spelt = cells.map(spelling);
  const columns: Columns = { elements: [] };
  for (const [field, names] of Object.entries(SINGLE_COLUMNS)) {
    const name = names.find((each) => spelt.includes(each));
    if (name) columns[field as keyof typeof SINGLE_COLUMNS] = spelt.indexOf(name);
  }
  const taken = Object.values(columns);
  cells.forEach((cell, index) => {
    const kind = kindNamed(cell);
    if (taken.includes(index)) return;
    if (kind || ELEMENT_HEADER.test(spelt[index])) columns.elements.push({ index, kind });
  });
  return columns;
}

/** The header that names the most columns, and a cursor that stands on it. */
export function findListHeader(sheet: Sheet): { names: string[]; columns: Columns; row: Cursor } {
  let best: { layout: Sheet['layouts'][0]; line: number; score: number } | undefined;
  for (const layout of sheet.layouts) {
    const row = layout.open();
    for (let count = 0; count < limits.titleRows && row.next(); count++) {
      const { elements, ...others } = columnsOf(row.cells);
      if (elements.length === 0 && (others.from === undefined || others.to === undefined)) continue;
      const score = elements.length + Object.keys(others).length;
      if (score > (best?.score ?? 0)) best = { layout, line: row.line, score };
      // Later rows are data, in which "Line 7" is no header.
      if (score > 1) break;
    }
  }
  if (best === undefined) {
    const headers = '"Line", "Generator", "Bus", "Element", or "From" and "To"';
    throw new FileError({ file: sheet.file }, `no header names what goes out; use ${headers}`);
  }
  const row = best.layout.open();
  while (row.next() && row.line < best.line);
  return { names: [...row.cells], columns: columnsOf(row.cells), row };
}
