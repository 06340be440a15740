import { batchesOf } from '../../log/batches.js';
import { FORMAT_VERSION } from '../../log/format.js';
import type { FirstOffsets } from '../../log/origin.js';
import { DroppedError, type Bounds, type Storage, type Topic } from '../../log/ports.js';
import { blocksOf } from '../../log/snapshots/blocks.js';
import { Snapshots } from '../../log/snapshots/snapshots.js';
import { placesOf, stageStates, type PlacedState } from '../../runtime/stage-states.js';
import type { BackupLine } from './lines.js';

/** Each comes before those that it was derived from, so that a backup has the cause of all that it holds. */
const LASTING: Topic[] = [
  'snapshot-index',
  'snapshots',
  'dead-letters',
  'alerts',
  'results',
  'commands',
  'events',
];
/** Of these, only what their one reader has yet to checkpoint is needed. */
const CONSUMED: ReadonlySet<Topic> = new Set(['results', 'commands']);

type Extent = Bounds & { topic: Topic; partition: number };

async function extentsOf({ log, partitions }: Storage, states: PlacedState[]): Promise<Extent[]> {
  const extents: Extent[] = [];
  for (const topic of LASTING) {
    for (let partition = 0; partition < (topic === 'commands' ? partitions : 1); partition++)
      extents.push({ topic, partition, ...(await log.bounds(topic, partition)) });
  }
  // Retention drops a snapshot's index entry first, so that start is taken last.
  extents[0].start = (await log.bounds('snapshot-index', 0)).start;
  for (const { topic, partition, offset } of states) {
    const extent = extents.find((one) => one.topic === topic && one.partition === partition)!;
    if (offset < extent.start)
      throw new DroppedError(`${topic} was shortened meanwhile; try again`);
    if (CONSUMED.has(topic)) extent.start = offset;
  }
  return extents;
}

/** The log and the checkpoints of a running monitor, as a crash of all its stages might have left them. */
export async function* backUp(storage: Storage, seq: number): AsyncGenerator<BackupLine> {
  const { log, partitions, identity } = storage;
  const letGo = log.hold?.();
  try {
    const states = await stageStates(storage, new Snapshots(log));
    // Its state is about partitions that only this cluster has.
    states.delete('forwarder');
    const extents = await extentsOf(storage, [...states.values()]);
    const firstOffsets: FirstOffsets = {};
    for (const { topic, start } of extents) (firstOffsets[topic] ??= []).push(start);
    yield {
      type: 'gridwarden-backup',
      format: FORMAT_VERSION,
      time: new Date().toISOString(),
      seq,
      origin: { id: identity.logId, partitions, firstOffsets },
      stages: placesOf(states),
    };
    let count = 0;
    // Those first that --trim deletes within seconds.
    extents.sort((a, b) => Number(CONSUMED.has(b.topic)) - Number(CONSUMED.has(a.topic)));
    for (const { topic, partition, start, end } of extents) {
      for await (const records of batchesOf(log, topic, partition, start, end)) {
        count += records.length;
        yield { type: 'records', topic, partition, records };
      }
    }
    for (const [stage, { entries }] of states)
      for await (const block of blocksOf(entries)) yield { type: 'state', stage, block };
    yield { type: 'end', records: count };
  } finally {
    letGo?.();
  }
}
