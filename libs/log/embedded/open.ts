import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../grid/errors.js';
import { FORMAT_VERSION } from '../format.js';
import { LOCAL_NAME } from '../identity.js';
import type { Origin } from '../origin.js';
import { StorageError, type Storage } from '../ports.js';
import { EmbeddedCheckpoints } from './checkpoints.js';
import { noteCleanStop, requireWholeStore } from './integrity.js';
import { lockFolder } from './lock.js';
import { EmbeddedLog } from './log.js';
import { adoptManifest, draftManifest, readManifest } from './manifest.js';
import { shortageBehind, shortageIn } from './room.js';
import { Store, STORE_FILE } from './store.js';
import { Writer } from './writer.js';

/** Opens the log and the checkpoints in a folder, creating it if need be. With an origin it must be new. */
export async function openEmbedded(
  folder: string,
  partitions?: number,
  origin?: Origin,
): Promise<Storage> {
  let unlock: (() => Promise<void>) | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    // LMDB maps its lock file, so without room for that the process would die of SIGBUS.
    const shortage = shortageIn(folder);
    if (shortage) throw new StorageError(folder, shortage);
    unlock = await lockFolder(folder);
    return openStore(folder, partitions, unlock, origin);
  } catch (error) {
    await unlock?.();
    if (error instanceof InputError || error instanceof StorageError) throw error;
    const shortage = shortageBehind(error);
    if (shortage) throw new StorageError(folder, shortage);
    throw new InputError(`cannot use ${folder} as a data folder: ${messageOf(error)}`);
  }
}

function openStore(
  folder: string,
  wanted: number | undefined,
  unlock: () => Promise<void>,
  origin?: Origin,
): Storage {
  const found = readManifest(folder, wanted);
  if (found && origin)
    throw new InputError(`${folder} holds a monitor already; restore into a new folder`);
  if (found) requireWholeStore(folder);
  const isCurrent = found?.format === FORMAT_VERSION && found.id !== undefined;
  const { partitions, id, firstOffsets } = isCurrent
    ? found
    : draftManifest(
        folder,
        found ?? (origin ? { ...origin, restoring: true } : { partitions: wanted }),
      );
  const store = new Store(join(folder, STORE_FILE));
  if (!isCurrent) adoptManifest(folder);
  const writer = new Writer(store, folder);
  const log = new EmbeddedLog(store, writer, partitions, firstOffsets);
  return {
    log,
    checkpoints: new EmbeddedCheckpoints(store, writer),
    partitions,
    identity: { name: LOCAL_NAME, logId: id! },
    finishRestore() {
      draftManifest(folder, { partitions, id, firstOffsets });
      return Promise.resolve(adoptManifest(folder));
    },
    async close() {
      log.closeReaders();
      await writer.close();
      await store.close();
      if (!store.isDamaged) noteCleanStop(folder);
      await unlock();
    },
  };
}
