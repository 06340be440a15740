import { Tokeniser } from '../input/tokeniser.js';
import type { Sheet } from './sheet.js';

const SEPARATORS = [',', ';', '\t', '|'];

export function csvSheet(file: string, name: string, text: string): Sheet {
  // Excel's way of declaring a separator.
  const declared = /^"?sep=([^\n"])"?\n/i.exec(text)?.[1];
  const layouts = (declared ? [declared] : SEPARATORS).map((separator) => ({
    open: () => new Tokeniser(text, separator, 'table'),
    doubtPoint: separator === ';' ? ('always' as const) : ('beside decimal commas' as const),
  }));
  return { file, name, layouts };
}
