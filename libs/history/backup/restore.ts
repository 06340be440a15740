import { FILLER_TAG, firstOffsetOf, type Origin } from '../../log/origin.js';
import type { CheckpointEntries, NewRecord, Storage } from '../../log/ports.js';
import { readBlock } from '../../log/snapshots/blocks.js';
import type { StagePlace } from '../../log/snapshots/index-entry.js';
import { Snapshots } from '../../log/snapshots/snapshots.js';
import { replaceCheckpoint } from '../../runtime/rebuild.js';
import { backupLines, verifyBackup, type BackupAccount, type BackupHeader } from './lines.js';

/** What is kept of a record that could not be read, which is only for show. */
const SHOWN_CHARS = 16 * 1024;

/** `open` makes the new log. It is not called unless the whole backup is sound. */
export async function restoreBackup(
  path: string,
  open: (origin: Origin) => Promise<Storage>,
): Promise<BackupAccount> {
  const { time, seq, records, ...header } = await verifyBackup(path);
  const storage = await open(header.origin);
  try {
    await fill(storage, path, header);
    await storage.finishRestore?.();
  } finally {
    await storage.close();
  }
  return { time, seq, records };
}

async function fill(
  storage: Storage,
  path: string,
  { origin, stages }: Pick<BackupHeader, 'origin' | 'stages'>,
): Promise<void> {
  const { log, checkpoints } = storage;
  const states = new Map<string, CheckpointEntries>();
  const ends = new Map<string, number>();
  for (const name of Object.keys(stages)) states.set(name, new Map());
  for await (const line of backupLines(path)) {
    if (line.type === 'state') await readBlock(line.block, states.get(line.stage)!);
    if (line.type !== 'records') continue;
    const { topic, partition } = line;
    const key = `${topic} ${partition}`;
    let end = ends.get(key) ?? firstOffsetOf(origin.firstOffsets, topic, partition);
    const copies: NewRecord[] = [];
    for (const { offset, timeMs, value, tag, fault } of line.records) {
      for (; end < offset; end++)
        copies.push({ topic, partition, timeMs, value: '', tag: FILLER_TAG });
      const kept = fault ? value.slice(0, SHOWN_CHARS) : value;
      copies.push({ topic, partition, timeMs, value: kept, tag, fault });
      end++;
    }
    ends.set(key, end);
    await log.append(copies);
  }

  // What was copied from another cluster's added partitions says nothing of this one's.
  const { end } = await log.bounds('events', 0);
  const forwarder: StagePlace = { topic: 'events', partition: 0, offset: end };
  const places: Record<string, StagePlace> = { ...stages, forwarder };
  states.set('forwarder', new Map());
  for (const [name, entries] of states) {
    const state = { offset: places[name].offset, entries };
    await replaceCheckpoint(storage, name, await checkpoints.claim(name), state);
  }
  // Without this, a Redis that was wiped could not be rebuilt until the next snapshot.
  if (storage.groups)
    await new Snapshots(log).write({ takenMs: Date.now(), stages: places, deadLetters: 0 }, states);
}
