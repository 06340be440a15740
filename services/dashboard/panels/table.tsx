import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Cell } from '../csv.js';
import { whole } from '../format.js';
import { ExportCsv } from './export.js';

const PAGE = 200;

export interface Column<Row> {
  title: string;
  /** What is sorted and exported. */
  value: (row: Row) => Cell;
  /** What is shown, if not that. Null keeps the column for the export alone. */
  show?: ((row: Row) => ComponentChildren) | null;
}

interface TableProps<Row> {
  name: string;
  columns: Column<Row>[];
  rows: Row[];
  /** What to say if there are none. */
  empty: string;
  /** For the toolbar. */
  children?: ComponentChildren;
  footer?: ComponentChildren;
}

const collator = new Intl.Collator('en', { numeric: true });
const compare = (a: Cell, b: Cell) =>
  typeof a === 'number' && typeof b === 'number'
    ? a - b
    : collator.compare(String(a ?? ''), String(b ?? ''));

/** A list that can be sorted by any column, and exported. */
export function Table<Row>(props: TableProps<Row>): JSX.Element {
  const { name, columns, empty, children, footer } = props;
  const [sort, setSort] = useState<{ title: string; sign: number } | undefined>(undefined);
  const [most, setMost] = useState(PAGE);
  const by = columns.find(({ title }) => title === sort?.title)?.value;
  const rows = by ? props.rows.toSorted((a, b) => sort!.sign * compare(by(a), by(b))) : props.rows;
  const shown = columns.filter(({ show }) => show !== null);
  const csvRows = () => [
    columns.map(({ title }) => title),
    ...rows.map((row) => columns.map(({ value }) => value(row))),
  ];
  const direction = sort?.sign === 1 ? 'ascending' : 'descending';
  return (
    <>
      <div class="toolbar">
        {children}
        <ExportCsv name={name} rows={csvRows} />
      </div>
      <div class="scroll">
        {rows.length === 0 ? (
          <p class="empty">{empty}</p>
        ) : (
          <table class="listing" aria-label={name}>
            <thead>
              <tr>
                {shown.map(({ title }) => (
                  <th key={title} aria-sort={title === sort?.title ? direction : undefined}>
                    <button
                      class="link"
                      onClick={() =>
                        setSort({ title, sign: title === sort?.title ? -sort.sign : 1 })
                      }
                    >
                      {title}
                    </button>
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.slice(0, most).map((row, index) => (
                <tr key={index}>
                  {shown.map(({ title, value, show = value }) => (
                    <td key={title}>{show!(row)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        )}
        {rows.length > most ? (
          <p class="empty">
            <button onClick={() => setMost(most + PAGE)}>
              Show more of the other {whole(rows.length - most)}
            </button>
          </p>
        ) : (
          footer
        )}
      </div>
    </>
  );
}
