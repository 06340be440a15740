// A stage's state when its checkpoint is lost, or older than what the log still holds.
import type { ChangedEntries, Checkpoint, StageState, Storage, Topic } from '../log/ports.js';
import { Snapshots } from '../log/snapshots/snapshots.js';

export interface StageInput {
  name: string;
  topic: Topic;
  partition?: number;
  shared?: boolean;
  fromOldest?: boolean;
}

/** The newest state of a stage that a snapshot holds, if it has read beyond `offset`. */
export async function stateBeyond(
  snapshots: Snapshots,
  name: string,
  offset: number,
): Promise<StageState | undefined> {
  let newest;
  for (const snapshot of await snapshots.list()) {
    const reached = snapshot.sections[name] ? snapshot.stages[name]!.offset : 0;
    if (reached >= offset + (newest ? 0 : 1)) [newest, offset] = [snapshot, reached];
  }
  return newest && { offset, entries: await snapshots.read(newest, name) };
}

/** Puts a state in the place of what was claimed. If that fails, so does the owner's next commit. */
export async function replaceCheckpoint(
  { checkpoints }: Storage,
  name: string,
  claimed: Checkpoint,
  { offset, entries }: StageState,
): Promise<void> {
  const changed: ChangedEntries = new Map(entries);
  for (const key of claimed.entries.keys()) if (!entries.has(key)) changed.set(key, null);
  await checkpoints.commit(name, claimed.epoch, offset, changed);
}

export async function claimOrRebuild(storage: Storage, stage: StageInput): Promise<Checkpoint> {
  const { name, topic, partition = 0 } = stage;
  const claimed = await storage.checkpoints.claim(name);
  // Only a cluster keeps its checkpoints apart from its log.
  if (!storage.groups) return claimed;
  const { start } = await storage.log.bounds(topic, partition);
  // Nobody keeps a shared checkpoint once its owner has gone.
  if (claimed.offset >= Math.max(1, start) && !stage.shared) return claimed;
  const state = await stateBeyond(new Snapshots(storage.log), name, claimed.offset);
  if (state) await replaceCheckpoint(storage, name, claimed, state);
  const { offset, entries } = state ?? claimed;
  const mayPass = stage.fromOldest && entries.size === 0;
  return { epoch: claimed.epoch, offset: mayPass ? Math.max(offset, start) : offset, entries };
}
