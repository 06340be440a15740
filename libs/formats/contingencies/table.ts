// A table of contingencies: rows with one name are one contingency.
import { FileError, InputError, quote } from '../../grid/errors.js';
import { isAbsent, spelling } from '../input/values.js';
import { listed } from '../tables/data-table.js';
import type { Sheet } from '../tables/sheet.js';
import {
  KINDS,
  type Elements,
  type Kind,
  type ListDraft,
  type ListedContingency,
} from './draft.js';
import type { ElementFinder } from './element-finder.js';
import { findListHeader, kindNamed, type Columns } from './list-columns.js';

const OUTAGE = /^(|open|trip|out|outage|outofservice|off|disconnect|remove|loss|lose)$/;

export function readListTable(
  sheet: Sheet,
  finder: ElementFinder,
  draft: ListDraft,
  warn?: (message: string) => void,
): void {
  const { file } = sheet;
  const { names, columns, row } = findListHeader(sheet);
  const { elements, kind, ...single } = columns;
  // "Type" is a remark where no column needs it.
  const used = [...Object.values(single), ...elements.map(({ index }) => index)];
  if (kind !== undefined && elements.some((column) => !column.kind)) used.push(kind);
  const extra = names.flatMap((name, index) => (name === '' || used.includes(index) ? [] : index));
  if (extra.length > 0) warn?.(`${file}: kept as remarks: ${listed(extra.map((at) => names[at]))}`);

  let contingency: ListedContingency | undefined;
  while (row.next()) {
    const { cells, line } = row;
    if (row.comment || names.every((name, at) => cells[at] === name)) continue;
    const cell = (index?: number) => cells[index ?? -1] || undefined;
    // As under a merged cell, a row without a name goes on with the one above.
    const name = cell(columns.name);
    if (name !== undefined || contingency?.name === undefined) contingency = draft.open(name);
    for (const index of extra) addRemark(contingency, names[index], cell(index));
    try {
      if (row.problem) throw new InputError(row.problem);
      if (cells.slice(names.length).some(Boolean)) {
        throw new InputError(
          'this row is longer than the header; put a list of ids in double quotes',
        );
      }
      const action = cell(columns.action) ?? '';
      if (!OUTAGE.test(spelling(action))) draft.leaveOut(contingency, quote(action));
      else for (const found of elementsOf(cell, columns, finder)) draft.add(contingency, found);
    } catch (error) {
      draft.faults.add(
        error instanceof InputError ? new FileError({ file, line }, error.message) : error,
      );
    }
  }
}

function addRemark(contingency: ListedContingency, name: string, text: string | undefined): void {
  const { remarks = {} } = contingency;
  const earlier = Object.hasOwn(remarks, name) ? String(remarks[name]) : undefined;
  if (text === undefined || `; ${earlier}; `.includes(`; ${text}; `)) return;
  contingency.remarks = {
    ...remarks,
    [name]: earlier === undefined ? text : `${earlier}; ${text}`,
  };
}

function elementsOf(
  cell: (index?: number) => string | undefined,
  columns: Columns,
  finder: ElementFinder,
): Elements[] {
  const given = columns.elements.flatMap(
    ({ index, kind = kindNamed(cell(columns.kind) ?? '') }) => {
      const text = cell(index);
      return text === undefined || isAbsent(text) ? [] : { kind, text };
    },
  );
  const [from, to] = [cell(columns.from), cell(columns.to)];
  const found: Elements[] = [];
  let rest = given;
  if (from !== undefined && to !== undefined) {
    // Beside its two buses, a line that the grid does not know is only a description.
    const isLine = ({ kind = 'lines' }: { kind?: Kind }) => kind === 'lines';
    if (!given.some((one) => isLine(one) && finder.lookUp('lines', one.text).length > 0)) {
      found.push(finder.between([from, to], cell(columns.circuit)));
      rest = given.filter((one) => !isLine(one));
    }
  } else if ((from ?? to) !== undefined && given.length === 0) {
    throw new InputError('a line needs both its buses');
  }
  // A bus beside one of its own units or loads says where that is, and does not go out.
  const bus = rest.find(({ kind }) => kind === 'buses');
  const part = rest.find(({ kind }) => kind === 'generators' || kind === 'loads');
  if (bus && part && finder.lookUp('buses', bus.text).length > 0) {
    const kind = part.kind as 'generators' | 'loads';
    const [there, byUnit] = [finder.at(kind, bus.text), finder.at(kind, bus.text, part.text)];
    const byId = finder.lookUp(kind, part.text).filter((id) => there.includes(id));
    const ids = byUnit.length > 0 ? byUnit : byId;
    if (ids.length > 0) {
      found.push({ [kind]: ids });
      rest = rest.filter((one) => one !== bus && one !== part);
    }
  }
  return found.concat(rest.flatMap(({ kind, text }) => listedIn(text, kind, finder)));
}

/** A cell may list several, unless all of it names one. */
function listedIn(text: string, kind: Kind | undefined, finder: ElementFinder): Elements[] {
  const isKnown = (part: string) =>
    (kind ? [kind] : KINDS).some((each) => finder.lookUp(each, part).length > 0);
  const split = (part: string, at: RegExp) =>
    isKnown(part) ? [part] : part.split(at).filter(Boolean);
  return split(text, /[;,|+&\n]/)
    .map((part) => part.trim())
    .flatMap((part) => (split(part, /\s+/).every(isKnown) ? split(part, /\s+/) : part))
    .map((id) => (kind ? finder.named(kind, id) : finder.ofAnyKind(id)));
}
