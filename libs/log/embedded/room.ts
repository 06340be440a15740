import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Enough for the two lock files, the manifest and an empty store. */
const PROBE_BYTES = 256 * 1024;

const SHORTAGES: Record<string, string | undefined> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
};

/** Why a folder has no room, if it has none. It tries a write, since free blocks omit quotas and reserves. */
export function shortageIn(folder: string): string | undefined {
  const path = join(folder, `probe-${randomUUID()}`);
  let file: number | undefined;
  try {
    file = openSync(path, 'wx');
    unlinkSync(path);
    writeFileSync(file, Buffer.alloc(PROBE_BYTES));
    return undefined;
  } catch (error) {
    return shortageBehind(error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** For an error of node:fs. */
export function shortageBehind(error: unknown): string | undefined {
  return SHORTAGES[(error as NodeJS.ErrnoException).code ?? ''];
}
