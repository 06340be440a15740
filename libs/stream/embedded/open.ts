import { open } from 'lmdb';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../model/errors.js';
import { DEFAULT_PARTITIONS, FORMAT_VERSION } from '../messages.js';
import type { Backbone } from '../ports.js';
import { EmbeddedCheckpoints, type CheckpointKey } from './checkpoints.js';
import { lockFolder } from './lock.js';
import { EmbeddedLog, type RecordKey } from './log.js';
import { Writer } from './writer.js';

const MANIFEST = 'manifest.json';
const STORE = 'store.mdb';

const VALUES = { encoding: 'string', compression: true } as const;

interface Manifest {
  format: number;
  partitions: number;
}

/** Opens the log and the checkpoints in a folder, creating it if need be. */
export async function openEmbedded(folder: string, partitions?: number): Promise<Backbone> {
  let unlock: (() => Promise<void>) | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    unlock = await lockFolder(folder);
    return openStore(folder, settleManifest(folder, partitions), unlock);
  } catch (error) {
    await unlock?.();
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot use ${folder} as a data folder: ${messageOf(error)}`);
  }
}

function openStore(folder: string, manifest: Manifest, unlock: () => Promise<void>): Backbone {
  // Without overlapping, a commit resolves only once it is flushed.
  const root = open({ path: join(folder, STORE), overlappingSync: false });
  const writer = new Writer(root, folder);
  const log = new EmbeddedLog(root.openDB<string, RecordKey>('log', VALUES), writer);
  const entries = root.openDB<string, CheckpointKey>('checkpoints', VALUES);
  return {
    log,
    checkpoints: new EmbeddedCheckpoints(entries, writer),
    partitions: manifest.partitions,
    async close() {
      log.closeReaders();
      await writer.close();
      await root.close();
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
