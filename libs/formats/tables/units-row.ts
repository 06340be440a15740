import { spelling } from '../input/values.js';
import type { Column } from './header.js';
import { required, TEXT_FIELDS, vocabulary, type Role } from './vocabulary.js';

/** What a row of units has under a column that takes none. */
const NO_UNIT = /^(|units?|einheit|unités?|na|none|id|no|nr|number|name|text|string|int)$/;

/** The header's names with their units, if `cells`, the row under it, is a row of units. */
export function withUnits(
  names: string[],
  columns: Column[],
  cells: string[],
  role: Role,
): string[] | undefined {
  const units = cells.map(spelling);
  const isUnit = (unit: string) =>
    Object.values(vocabulary[role]).some((field) => Object.hasOwn(field.units ?? {}, unit));
  if (!units.some(isUnit) || cells.some((cell) => /\d/.test(cell))) return undefined;
  const texts = columns.filter(({ field }) => TEXT_FIELDS.includes(field));
  const namesNothing = texts
    .filter(({ field }) => required[role].flat().includes(field))
    .every(({ index }) => NO_UNIT.test(units[index] ?? ''));
  const unitForNumber = columns.some(
    ({ field, index, free }) =>
      !free && Object.hasOwn(vocabulary[role][field].units ?? {}, units[index]),
  );
  if (!namesNothing && !unitForNumber) return undefined;
  return names.map((name, at) => {
    const unit = units[at] ?? '';
    const isText = texts.some(({ index }) => index === at);
    const isRepeated = columns.some((column) => column.index === at && column.unit === unit);
    const bare = isRepeated || NO_UNIT.test(unit) || (isText && !isUnit(unit));
    return bare ? name : `${name} (${cells[at].replace(/[()[\]]/g, '')})`;
  });
}
