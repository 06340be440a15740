// How results look on a terminal.
import { once } from 'node:events';
import { styleText } from 'node:util';
import type { Alert, Summary } from '../../../libs/alerts/schemas.js';
import { counted, figure, percent, printable } from '../../../libs/formats/output/text.js';

export function warn(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

/** Waits for a slow reader, so that a long output does not pile up in memory. */
export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function summaryLine(summary: Summary): string {
  return [
    `seq ${summary.seq}`,
    `N-${summary.outages}`,
    counted(summary.islands, 'island'),
    `connectivity loss ${percent(summary.connectivityLoss)}`,
    `${figure(summary.unservedMw, 1)} MW unserved`,
  ].join(', ');
}

const COLOURS = { info: 'cyan', warning: 'yellow', critical: 'red' } as const;

function doubts({ doubtful = [], doubtfulCount = 0 }: Alert): string {
  if (doubtful.length === 0) return '';
  const named = doubtful.slice(0, 3).map(({ point, reason }) => `${point} (${reason})`);
  const more = doubtfulCount > named.length ? ` and ${doubtfulCount - named.length} more` : '';
  return ` Doubtful: ${named.join(', ')}${more}.`;
}

export function alertLine(alert: Alert): string {
  const { state, severity, kind, message, acknowledged } = alert;
  const label = `${state.padEnd(7)}  ${severity.padEnd(8)}  ${kind.padEnd(17)}`;
  const colour = state === 'cleared' ? 'green' : COLOURS[severity];
  const coloured = process.stdout.isTTY && process.stdout.hasColors();
  const note = acknowledged ? ' (acknowledged)' : '';
  return `${coloured ? styleText(colour, label) : label}  ${printable(message + doubts(alert))}${note}`;
}
