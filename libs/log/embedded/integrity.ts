// Whether a folder's store may be opened.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { damageMessage } from './damage.js';
import { damageIn } from './pages.js';
import { LOG_TREE, STORE_FILE } from './store.js';

/** Describes the store's file as the last clean stop left it. */
const STAMP_FILE = 'closed.json';

function stampOf(folder: string): string {
  const { ino, size, mtimeMs, ctimeMs } = statSync(join(folder, STORE_FILE));
  return `${JSON.stringify({ ino, size, mtimeMs, ctimeMs })}\n`;
}

/** A long log is read through only after a crash, a copy or another's write, so that a restart stays quick. */
export function requireWholeStore(folder: string): void {
  const [path, stamp] = [join(folder, STORE_FILE), join(folder, STAMP_FILE)];
  if (!existsSync(path)) throw new InputError(damageMessage(folder, `${STORE_FILE} is missing`));
  const isTrusted =
    statSync(path).size > limits.alwaysCheckedStoreBytes &&
    existsSync(stamp) &&
    readFileSync(stamp, 'utf8') === stampOf(folder);
  const damage = damageIn(path, isTrusted ? LOG_TREE : undefined);
  if (damage) throw new InputError(damageMessage(folder, `${STORE_FILE} ${damage}`));
}

export function noteCleanStop(folder: string): void {
  try {
    writeFileSync(join(folder, STAMP_FILE), stampOf(folder));
  } catch {
    // The next start then checks the whole store.
  }
}
