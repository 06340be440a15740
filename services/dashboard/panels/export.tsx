import type { JSX } from 'preact';
import { toCsv, type Cell } from '../csv.js';

const REVOKE_MS = 60_000;

interface ExportProps {
  /** Of the table, and so of the file. */
  name: string;
  /** The headings, then the rows. */
  rows: () => Cell[][];
}

export function ExportCsv({ name, rows }: ExportProps): JSX.Element {
  const save = () => {
    const href = URL.createObjectURL(new Blob([toCsv(rows())], { type: 'text/csv' }));
    const download = `gridwarden-${name.replaceAll(' ', '-')}.csv`;
    Object.assign(document.createElement('a'), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), REVOKE_MS);
  };
  return (
    <button class="export" aria-label={`Export ${name} as CSV`} onClick={save}>
      CSV
    </button>
  );
}
