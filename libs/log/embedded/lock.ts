import { open } from 'lmdb';
import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../grid/errors.js';
import { damageIn } from './pages.js';

const heldHere = new Set<string>();

/**
 * Claims a data folder and returns its release. The claim is an open LMDB read transaction: the
 * kernel ends it with the process, so unlike a pid file it is never stale after a SIGKILL.
 */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const inUseBy = (holder: string) =>
    new InputError(`${folder} is in use by ${holder}; stop it, or choose another --data folder`);
  const path = join(realpathSync(folder), 'owner.mdb');
  if (heldHere.has(path)) throw inUseBy('another monitor in this process');
  const damage = statSync(path, { throwIfNoEntry: false })?.size ? damageIn(path) : undefined;
  if (damage) {
    throw new InputError(
      `${path} ${damage}. It is only a lock, so remove that one file, and start again`,
    );
  }

  const database = open({ path, overlappingSync: false });
  heldHere.add(path);
  const claim = database.useReadTransaction();
  const release = async () => {
    claim.done();
    await database.close();
    heldHere.delete(path);
  };

  database.readerCheck();
  const readers = [...database.readerList().matchAll(/^\s*(\d+) /gm)].map(([, pid]) => Number(pid));
  const holder = readers.find((pid) => pid !== process.pid);
  if (holder === undefined) return release;
  await release();
  throw inUseBy(`process ${holder}`);
}
