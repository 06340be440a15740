import { join } from 'node:path';
import { FileError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { isZip, nameParts } from '../input/bytes.js';
import { Faults } from '../input/faults.js';
import { openZip, type FileSet } from '../input/file-set.js';
import type { ReadOptions } from '../read-options.js';
import { decodeText } from '../input/text.js';
import { csvSheet } from './csv-sheet.js';
import { DataTable, findHeader, listed } from './data-table.js';
import { Mappings } from './mappings.js';
import type { Sheet } from './sheet.js';
import { gridOfTables } from './table-grid.js';
import type { Role } from './vocabulary.js';

const TABLE_EXTENSIONS = ['.csv', '.tsv', '.tab', '.txt', '.xlsx', '.xlsm'];

/** What a file or worksheet holds, by its name. The first that fits counts. */
const NAMES: [Role, string][] = [
  ['dcLink', 'dc ?links?'],
  ['transformer', 'transformers?|trafos?|xfmrs?'],
  ['generator', 'gens?|generators?|units?|plants?'],
  ['load', 'loads?'],
  ['link', 'links?'],
  ['line', 'lines?|branch(es)?|edges?|cables?|circuits?'],
  ['bus', 'bus(s?es)?|busbars?|nodes?|vertices'],
  ['grid', 'grid'],
];

const SWITCHES = /^(switch(es)?|(circuit.?)?breakers?)$/i;

interface Named {
  name: string;
  file: string;
  load: () => Promise<Sheet>;
}

export async function readFolder(folder: FileSet, options: ReadOptions): Promise<Grid> {
  const sheets: Named[] = [];
  const others: string[] = [];
  for (const entry of folder.names) {
    const file = join(folder.path, entry);
    const { stem: name, extension } = nameParts(entry);
    if (!TABLE_EXTENSIONS.includes(extension)) others.push(entry);
    else if (extension.startsWith('.xls')) {
      const inside = await worksheets(file, await folder.read(entry));
      if (inside.length > 0 && rolesOf([{ name }]).size > 0) inside[0].name = name;
      sheets.push(...inside);
    } else {
      const text = async () =>
        decodeText(await folder.read(entry), file, options.warn, options.encoding);
      sheets.push({ name, file, load: async () => csvSheet(file, name, await text()) });
    }
  }
  return gridOfSheets(folder.path, sheets, others, options);
}

export async function readWorkbook(zip: FileSet, options: ReadOptions): Promise<Grid> {
  const { openWorkbook } = await import('./workbook.js');
  const sheets = await openWorkbook(zip, options.sheet);
  if (sheets.length === 1) sheets[0].name = 'lines';
  return gridOfSheets(zip.path, sheets, [], options);
}

async function worksheets(file: string, bytes: Buffer): Promise<Named[]> {
  if (!isZip(bytes)) throw new FileError({ file }, 'not an .xlsx workbook, or one with a password');
  const { openWorkbook } = await import('./workbook.js');
  return openWorkbook(await openZip(file, bytes));
}

/** A name such as `lines_north` counts only where no sheet is plainly `lines`. */
function rolesOf<T extends { name: string }>(sheets: T[]): Map<T, Role> {
  const words = (name: string) =>
    name
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .replace(/[^a-z]+/g, ' ')
      .replace(/\b(ac|kv)\b|(data|table|list)\b/g, '')
      .trim();
  const roles = new Map<T, Role>();
  const assign = (names: [Role, string][], pattern: (names: string) => string) => {
    const settled = new Set(roles.values());
    for (const sheet of sheets.filter((each) => !roles.has(each))) {
      const [role] =
        names.find(([, each]) => new RegExp(pattern(each)).test(words(sheet.name))) ?? [];
      if (role && !settled.has(role)) roles.set(sheet, role);
    }
  };
  const loosely = (names: string) =>
    `^(?!.*\\b(types?|res|results?|geo|series|dc|set|pu)\\b).*\\b(${names})\\b`;
  assign(NAMES, (names) => `^(${names})$`);
  assign(NAMES.slice(0, -1), loosely);
  assign([['bus', '(sub)?stations?']], loosely);
  return roles;
}

/** Switches change a grid's results, so another's table of them is read only when asked for. */
async function switchRole(
  named: Named,
  hasLines: boolean,
  mappings: Mappings,
  options: ReadOptions,
): Promise<Role | undefined> {
  if (options.substations) return 'switch';
  const header = await named.load().then(
    (sheet) => findHeader(sheet, 'switch', mappings),
    () => undefined,
  );
  if (header?.cells.slice(0, 4).join() === 'id,from,to,inService' && hasLines) return 'switch';
  if (header) options.warn?.(`${named.file}: to read these as switches, give --substations`);
  return undefined;
}

async function gridOfSheets(
  input: string,
  sheets: Named[],
  others: string[],
  options: ReadOptions,
): Promise<Grid> {
  const mappings = new Mappings(options.column);
  const roles = rolesOf(sheets);
  const hasLines = [...roles.values()].some((role) => role === 'line' || role === 'link');
  const tables: DataTable[] = [];
  const unread = [...others];
  const faults = new Faults();
  const seen = new Set<string>();
  for (const named of sheets) {
    const { name, file } = named;
    let role = roles.get(named);
    try {
      if (!role && SWITCHES.test(name)) role = await switchRole(named, hasLines, mappings, options);
      const sheet = role || !hasLines ? await named.load() : undefined;
      if (sheet && (role ?? 'grid') === 'grid') {
        const guesses: Role[] = [...(role ? [role] : []), ...(hasLines ? [] : ['line' as const])];
        role = guesses.find((guess) => findHeader(sheet, guess, mappings));
      }
      if (sheet && role === 'dcLink' && !findHeader(sheet, role, mappings)) role = 'link';
      if (!sheet || !role || !sheet.layouts[0].open().next())
        unread.push(file.slice(file.startsWith(input) ? input.length : 0).replace(/^\//, ''));
      else if (seen.size === seen.add(name.toLowerCase()).size) {
        throw new FileError(
          { file },
          `another table is also named ${quote(name)}; keep one of them`,
        );
      } else tables.push(new DataTable(sheet, role, mappings, options));
    } catch (error) {
      faults.add(error);
    }
  }
  faults.check();
  if (!tables.some(({ role }) => ['bus', 'line', 'link', 'transformer'].includes(role))) {
    const held = unread.length > 0 ? ` among ${listed(unread)}` : '';
    throw new FileError(
      { file: input },
      `no table of buses or lines, such as buses.csv and lines.csv, was found${held}`,
    );
  }
  mappings.conclude('grid', input, options.warn);
  if (unread.length > 0) options.warn?.(`${input}: not read: ${listed(unread)}`);
  return gridOfTables(tables);
}
