// What a service says as it starts.
import { destination, pino, type Logger } from 'pino';
import type { Summary } from '../../../libs/alerts/schemas.js';
import type { Thresholds } from '../../../libs/alerts/thresholds.js';
import type { ReaderFlags } from '../input/study-input.js';
import { counted } from '../../../libs/formats/output/text.js';
import { write } from './terminal.js';

export interface ListenFlags extends Thresholds, ReaderFlags {
  data: string;
  host: string;
  port: number;
  partitions?: number;
  logLevel: string;
  config?: string;
  tlsCert?: string;
  tlsKey?: string;
}

export function openLog({ logLevel }: ListenFlags): Logger {
  return pino({ level: logLevel }, destination({ fd: 2, sync: true }));
}

export async function printReady(
  url: string,
  { buses, lines, seq }: Summary,
  logger: Logger,
): Promise<void> {
  if (buses === 0) logger.warn('the grid is empty: give --grid, or send bus.add events');
  const size = `${counted(buses, 'bus', 'buses')} and ${counted(lines, 'line')}`;
  await write(`gridwarden is listening on ${url} with ${size}, at seq ${seq}\n`);
}
