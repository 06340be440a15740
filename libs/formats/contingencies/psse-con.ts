// PSS/E's contingency description files: CONTINGENCY, some changes, END.
import { InputError, quote } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import type { Source } from '../input/source.js';
import type { Elements, ListDraft, ListedContingency } from './draft.js';
import type { ElementFinder } from './element-finder.js';

/** A quote closes a name only before a blank, so that the name may hold one. A slash starts a comment. */
const WORD = /'(.{0,256}?)'(?=[\s,/]|$)|"([^"]{0,256})"|\/.*|([^\s,]+)/g;
const COMMENT = /^\s*($|[/!#]|COM\b|@!)/i;

// Statements are matched with a line break between their words, since names may hold blanks.
const statement = (pattern: string) =>
  new RegExp(`^(?:OPEN|TRIP|DISCONNECT|REMOVE) ${pattern}$`.replaceAll(' ', '\\n'), 'i');
const BUS = '(?:BUS )?(.+)';
const CIRCUIT = '(?: (?:CIRCUIT|CKT) (.+))?';
const BRANCH = statement(
  `(?:BRANCH|LINE|TRANSFORMER) FROM ${BUS} TO ${BUS}(?: TO ${BUS})?${CIRCUIT}`,
);
const WINDING = statement(`THREEWINDING AT ${BUS} TO ${BUS} TO ${BUS}${CIRCUIT}`);
const WHOLE_BUS = statement('BUS (.+)');
const AT_BUS = statement(`(MACHINE|UNIT|LOAD)(?: (.+))? (?:FROM|AT) ${BUS}`);

export function readCon(source: Source, finder: ElementFinder, draft: ListDraft): void {
  let open: ListedContingency | undefined;
  /** Within SKIP or DISPATCH, which have an END of their own. */
  let inBlock = false;
  let unused = 0;
  for (const { 0: text, index } of source.text.matchAll(/^.*$/gm)) {
    if (COMMENT.test(text)) continue;
    const words = [...text.matchAll(WORD)].flatMap(([, a, b, c]) => (a ?? b ?? c)?.trim() ?? []);
    const first = words[0]?.toUpperCase();
    const startsBlock =
      first === 'SKIP' ||
      words
        .slice(0, 2)
        .concat(words.slice(-1))
        .some((word) => /^DISPATCH$/i.test(word));
    try {
      if (first === 'END') {
        if (inBlock) inBlock = false;
        else open = undefined;
      } else if (first === 'CONTINGENCY') {
        const unclosed = open;
        [open, inBlock] = [draft.open(unusedName(draft, words.slice(1).join(' '))), false];
        if (unclosed) throw new InputError('the contingency before this one has no END');
      } else if (inBlock) continue;
      else if (open) {
        const elements = startsBlock ? undefined : outageOf(words.join('\n'), finder);
        if (elements) draft.add(open, elements);
        else draft.leaveOut(open, quote(text.trim()));
        inBlock = startsBlock;
      } else {
        inBlock = startsBlock;
        if (/^(BUS|BRANCH)(NAMES|NUMBERS)$|^SKIP$/.test(first)) continue;
        const remedy = /^(SINGLE|DOUBLE)/.test(first)
          ? '; security studies every line with --include lines'
          : '';
        if (unused++ < limits.listedFaults)
          source.warn(`${quote(text.trim())} is not used${remedy}`, index);
      }
    } catch (error) {
      draft.faults.add(source.locate(error, index));
    }
  }
  if (unused > limits.listedFaults) source.warn(`in all, ${unused} statements are not used`);
  if (open)
    draft.faults.add(source.fault('the last contingency has no END; is the file cut short?'));
}

/** Two blocks with one label are two contingencies. */
function unusedName(draft: ListDraft, label: string): string | undefined {
  let name = label;
  for (let count = 2; draft.has(name); count++) name = `${label} (${count})`;
  return name || undefined;
}

/** Undefined for a change that is no outage, or not of an element of ours. */
function outageOf(words: string, finder: ElementFinder): Elements | undefined {
  const [branch, winding] = [BRANCH.exec(words), WINDING.exec(words)];
  const ends = branch ?? winding;
  if (ends) {
    const buses = ends
      .slice(1, 4)
      .filter(Boolean)
      .map((bus) => busOf(bus, finder));
    const found = finder.between(buses, ends[4] ?? '1');
    if (branch) return found;
    // THREEWINDING opens only the winding at the first bus.
    const { lines, buses: nodes } = finder.grid;
    const near = finder.lookUp('buses', buses[0]);
    return {
      lines: found.lines!.filter((leg) => near.includes(nodes.id(lines.bus(lines.find(leg))))),
    };
  }
  const whole = WHOLE_BUS.exec(words);
  if (whole) return finder.named('buses', busOf(whole[1], finder));
  const [, what, id, bus] = AT_BUS.exec(words) ?? [];
  if (what === undefined) return undefined;
  const kind = /load/i.test(what) ? 'loads' : 'generators';
  if (kind === 'loads' && finder.grid.loads.count === 0) return undefined;
  const ids = finder.at(kind, busOf(bus, finder), id);
  if (ids.length > 0) return { [kind]: ids };
  throw new InputError(
    `bus ${quote(bus)} has no ${what.toLowerCase()}${id ? ` ${quote(id)}` : ''}`,
  );
}

/** A bus is given by its number, or by its name and base voltage. */
function busOf(text: string, { grid: { buses } }: ElementFinder): string {
  const [, name, kv] = /^(.*\S)\s+(\d+\.?\d*)$/.exec(text) ?? [];
  if (name === undefined) return text;
  const found = new Set<string>();
  for (const [bus, notes] of buses.notes) {
    const own = buses.text('voltageLevelName', bus) ?? notes.name;
    if (own !== name || buses.number('kv', bus) !== Number(kv)) continue;
    found.add(buses.text('voltageLevelId', bus) ?? buses.id(bus));
  }
  return found.size === 1 ? [...found][0] : text;
}
