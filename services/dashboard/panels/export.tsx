import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { messageOf } from '../../../libs/grid/errors.js';
import { toCsv, type Cell } from '../csv.js';
import { Fault } from './parts.js';

const REVOKE_MS = 60_000;

interface ExportProps {
  /** Of the table, and so of the file. */
  name: string;
  /** The headings, then the rows. */
  rows: () => Cell[][] | Promise<Cell[][]>;
}

export function ExportCsv({ name, rows }: ExportProps): JSX.Element {
  const fault = useSignal<string | undefined>(undefined);
  const fail = (error: unknown) => (fault.value = `Not exported: ${messageOf(error)}`);
  const save = async () => {
    fault.value = undefined;
    const href = URL.createObjectURL(new Blob([toCsv(await rows())], { type: 'text/csv' }));
    const download = `gridwarden-${name.replaceAll(' ', '-')}.csv`;
    Object.assign(document.createElement('a'), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), REVOKE_MS);
  };
  return (
    <>
      <Fault text={fault.value} />
      <button aria-label={`Export ${name} as CSV`} onClick={() => void save().catch(fail)}>
        CSV
      </button>
    </>
  );
}
