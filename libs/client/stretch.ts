import { createWriteStream } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { splitLines, type EventText } from '../formats/events/text.js';
import { InputError, messageOf } from '../grid/errors.js';
import { limits } from '../grid/limits.js';
import { fromSerializedGraph } from '../grid/serialized-graph.js';
import { replaySource, type ReplaySource } from '../history/replay/source.js';
import type { HistoryRange, Stretch } from '../history/schemas.js';
import type { Client } from './client.js';

export interface LogStretch {
  from: number;
  to: number;
  /** The grid at `from`, in native JSON. */
  gridJson: string;
  /** JSON Lines, a page at a time. */
  events: AsyncIterable<string>;
}

/** Fetches a stretch of a running monitor's log, with its starting grid. */
export async function readStretch(client: Client, stretch: Stretch): Promise<LogStretch> {
  const { from: oldest, to: newest } = await client.get<HistoryRange>('history/range');
  const { from = oldest, to = newest } = stretch;
  if (Math.max(from, to) > newest) {
    throw new InputError(
      `seq ${Math.max(from, to)} is out of range: the log holds seq ${oldest} to ${newest}`,
    );
  }
  if (from > to) throw new InputError(`--from ${from} is after --to ${to}`);

  async function* events() {
    for (let start = from; start < to; start += limits.historyEvents) {
      yield await client.pastEvents({
        from: start,
        to: Math.min(to, start + limits.historyEvents),
      });
    }
  }
  return { from, to, gridJson: await client.pastGrid({ seq: from }), events: events() };
}

/** Writes a stretch into a folder, and returns the paths of its two files. */
export async function saveStretch(
  { gridJson, events }: LogStretch,
  folder: string,
): Promise<{ grid: string; events: string }> {
  const files = { grid: join(folder, 'grid.json'), events: join(folder, 'events.jsonl') };
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(files.grid, gridJson);
  } catch (error) {
    throw new InputError(`cannot write to ${folder}: ${messageOf(error)}`);
  }
  // Half an export must not pass for a whole one.
  await pipeline(events, createWriteStream(files.events)).catch(async (error: unknown) => {
    await Promise.all(Object.values(files).map((file) => rm(file, { force: true })));
    throw error;
  });
  return files;
}

/** Reads a whole stretch into memory, to replay it. */
export async function stretchSource(stretch: LogStretch): Promise<ReplaySource> {
  const events: EventText[] = [];
  for await (const page of stretch.events) {
    for (const { text } of splitLines(page)) events.push({ text, line: events.length + 1 });
  }
  return replaySource(fromSerializedGraph(JSON.parse(stretch.gridJson)), 'the log', events);
}
