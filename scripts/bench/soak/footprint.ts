// What a running service takes of memory and disk.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { metric } from '../server.js';

/** Resident bytes. Only Linux tells the two kinds apart; elsewhere all counts as anonymous. */
export interface Memory {
  /** Heaps and buffers, which the kernel cannot take back. */
  anonymous: number;
  /** Mapped pages of the program and of the store. */
  fileBacked: number;
}

export async function memoryOf(url: string, pid: number): Promise<Memory> {
  const path = `/proc/${pid}/status`;
  if (!existsSync(path)) {
    return { anonymous: await metric(url, 'process_resident_memory_bytes'), fileBacked: 0 };
  }
  const status = readFileSync(path, 'utf8');
  const bytes = (kind: string) =>
    1024 * Number(new RegExp(`Rss${kind}:\\s*(\\d+)`).exec(status)![1]);
  // A file on a tmpfs counts as shared memory.
  return { anonymous: bytes('Anon'), fileBacked: bytes('File') + bytes('Shmem') };
}

export function folderBytes(folder: string): number {
  return readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
}
