import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../grid/errors.js';
import { DEFAULT_PARTITIONS, FORMAT_VERSION } from '../format.js';
import { StorageError, type Storage } from '../ports.js';
import { EmbeddedCheckpoints } from './checkpoints.js';
import { lockFolder } from './lock.js';
import { EmbeddedLog } from './log.js';
import { shortageBehind, shortageIn } from './room.js';
import { Store } from './store.js';
import { Writer } from './writer.js';

const MANIFEST = 'manifest.json';
const STORE = 'store.mdb';

interface Manifest {
  format: number;
  partitions: number;
}

/** Opens the log and the checkpoints in a folder, creating it if need be. */
export async function openEmbedded(folder: string, partitions?: number): Promise<Storage> {
  let unlock: (() => Promise<void>) | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    // LMDB maps its lock file, so without room for that the process would die of SIGBUS.
    const shortage = shortageIn(folder);
    if (shortage) throw new StorageError(folder, shortage);
    unlock = await lockFolder(folder);
    return openStore(folder, settleManifest(folder, partitions), unlock);
  } catch (error) {
    await unlock?.();
    if (error instanceof InputError || error instanceof StorageError) throw error;
    const shortage = shortageBehind(error);
    if (shortage) throw new StorageError(folder, shortage);
    throw new InputError(`cannot use ${folder} as a data folder: ${messageOf(error)}`);
  }
}

function openStore(folder: string, manifest: Manifest, unlock: () => Promise<void>): Storage {
  const store = new Store(join(folder, STORE));
  const writer = new Writer(store, folder);
  const log = new EmbeddedLog(store, writer, manifest.partitions);
  return {
    log,
    checkpoints: new EmbeddedCheckpoints(store, writer),
    partitions: manifest.partitions,
    async close() {
      log.closeReaders();
      await writer.close();
      await store.close();
      await unlock();
    },
  };
}

function settleManifest(folder: string, partitions?: number): Manifest {
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) {
    if (existsSync(join(folder, STORE))) throw new Error(`${MANIFEST} is missing`);
    const manifest = { format: FORMAT_VERSION, partitions: partitions ?? DEFAULT_PARTITIONS };
    writeFileSync(`${path}.new`, `${JSON.stringify(manifest)}\n`, { flush: true });
    renameSync(`${path}.new`, path);
    return manifest;
  }
  const manifest = JSON.parse(readFileSync(path, 'utf8')) as Manifest;
  if (!Number.isInteger(manifest.format)) throw new Error(`its ${MANIFEST} is not gridwarden's`);
  if (manifest.format !== FORMAT_VERSION) {
    throw new InputError(
      `${folder} holds data of format ${manifest.format}, and this release reads format ${FORMAT_VERSION}; upgrade gridwarden`,
    );
  }
  if (partitions !== undefined && partitions !== manifest.partitions) {
    throw new InputError(
      `${folder} was created with ${manifest.partitions} partitions, not ${partitions}; leave out --partitions, or choose another --data folder`,
    );
  }
  return manifest;
}
