// LMDB has no checksums, and a changed digit would otherwise pass for data.
import { crc32 } from 'node:zlib';

/** No value of format 1, which had no checksums, begins with this. */
const MARK = '\x01';
const SEAL_CHARS = 9;

const sealOf = (value: string) => MARK + crc32(value).toString(16).padStart(8, '0');

export const seal = (value: string): string => sealOf(value) + value;

/** Undefined if the value is not what was stored. */
export function unseal(stored: unknown): string | undefined {
  if (typeof stored !== 'string') return undefined;
  if (!stored.startsWith(MARK)) return stored.startsWith('\0') ? undefined : stored;
  const value = stored.slice(SEAL_CHARS);
  return stored.startsWith(sealOf(value)) ? value : undefined;
}
