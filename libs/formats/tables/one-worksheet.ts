import { FileError } from '../../grid/errors.js';
import { openZip } from '../input/file-set.js';
import type { ReadOptions } from '../read-options.js';
import type { Sheet } from './sheet.js';

/** The worksheet that the options name, else the first with a `likely` name, else the first. */
export async function oneWorksheet(
  file: string,
  bytes: Buffer,
  likely: RegExp,
  options: ReadOptions,
): Promise<Sheet> {
  const { openWorkbook } = await import('./workbook.js');
  const sheets = await openWorkbook(await openZip(file, bytes), options.sheet);
  const sheet = sheets.find(({ name }) => likely.test(name)) ?? sheets.at(0);
  if (sheet === undefined) throw new FileError({ file }, 'the workbook has no worksheet');
  if (sheets.length > 1)
    options.warn?.(`${sheet.file}: only this worksheet is read; for another give --sheet`);
  return sheet.load();
}
