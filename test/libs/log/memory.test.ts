import { expect, it } from 'vitest';
import { openMemory } from '../../../libs/log/memory/open.js';
import { storageContract } from './contract.js';

// Nothing outlives the process, so a restart is that of the stages, on the same storage.
storageContract(() => {
  const storage = openMemory(2);
  return () => storage;
});

it('keeps no record of a transient topic', async () => {
  const { log } = openMemory();
  await log.append([{ topic: 'receipts', partition: 0, value: 'a' }]);
  await expect(log.read('receipts', 0, 0)).rejects.toThrow(/no longer reaches back/);
});

it('lets timers run beside a producer that never pauses', async () => {
  const { log } = openMemory();
  let fired = false;
  setTimeout(() => (fired = true), 0);
  for (let sent = 0; sent < 100_000 && !fired; sent++)
    await log.append([{ topic: 'events', partition: 0, value: 'a' }]);
  expect(fired).toBe(true);
});
