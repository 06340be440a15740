// What every pair of log and checkpoint adapters must do.
import { describe, expect, it, onTestFinished } from 'vitest';

async function take(reader, count) {
  const records = [];
  for (let idle = 0; records.length < count && idle < 120;) {
    const batch = await reader.next(500);
    records.push(...batch);
    if (batch.length === 0) idle++;
  }
  return records;
}

const commands = (partition, ...values) =>
  values.map((value) => ({ topic: 'commands', partition, value }));
const values = (records) => records.map((record) => record.value);

/** `newPlace` returns a function that opens, and reopens, one empty storage of two partitions. */
export function storageContract(newPlace) {
  async function start() {
    const open = newPlace();
    let storage = await open();
    onTestFinished(() => storage.close());
    const reopen = async () => (await storage.close(), (storage = await open()));
    return { ...storage, reopen };
  }

  describe('the log', () => {
    it('keeps the order of calls within each partition', async () => {
      const { log } = await start();
      const sent = Array.from({ length: 300 }, (_, i) => `${i}`);
      await Promise.all(
        sent.map((value) => log.append([...commands(0, value), ...commands(1, `x${value}`)])),
      );
      const records = await take(await log.read('commands', 0, 0), 300);
      expect(values(records)).toEqual(sent);
      expect(records.every((record, i) => i === 0 || record.offset > records[i - 1].offset)).toBe(
        true,
      );
      expect(values(await take(await log.read('commands', 1, 0), 300))).toEqual(
        sent.map((v) => `x${v}`),
      );
    });

    it('keeps text, tag and time across a restart, and goes on from there', async () => {
      const { log, reopen } = await start();
      const before = Date.now();
      const value = ' two\nlines, ü and 🙂 ';
      await log.append([{ topic: 'events', partition: 0, value, tag: 'event:a-1' }]);
      const again = (await reopen()).log;
      await again.append([{ topic: 'events', partition: 0, value: 'later' }]);
      const records = await take(await again.read('events', 0, 0), 2);
      expect(records).toMatchObject([
        { value, tag: 'event:a-1' },
        { value: 'later', tag: undefined },
      ]);
      expect(records[0].timeMs).toBeGreaterThanOrEqual(before);
      expect(values(await take(await again.read('events', 0, records[1].offset), 1))).toEqual([
        'later',
      ]);
    });

    it.each(['alerts', 'receipts'])('reads %s from the end', async (topic) => {
      const { log } = await start();
      await log.append([{ topic, partition: 0, value: 'old' }]);
      const reader = await log.read(topic, 0, 'end');
      expect(await reader.next(20)).toEqual([]);
      const waiting = take(reader, 1);
      await log.append([{ topic, partition: 0, value: 'new' }]);
      expect(values(await waiting)).toEqual(['new']);
    });

    it('loses nothing for a reader that falls far behind', async () => {
      const { log } = await start();
      const reader = await log.read('commands', 0, 0);
      const sent = Array.from({ length: 40 }, (_, i) => `${i}`.padEnd(500_000));
      await log.append(commands(0, ...sent.slice(0, 30)));
      const early = await take(reader, 3);
      expect(reader.behind).toBeGreaterThan(0);
      await log.append(commands(0, ...sent.slice(30)));
      const all = [...early, ...(await take(reader, 40 - early.length))];
      expect(values(all).map(Number)).toEqual(sent.map(Number));
    });

    it('wakes a waiting reader that is closed', async () => {
      const reader = await (await start()).log.read('alerts', 0, 0);
      const waiting = reader.next(600_000);
      reader.close();
      expect(await waiting).toEqual([]);
    });

    it('keeps what was not released, and never skips what was', async () => {
      const { log, reopen } = await start();
      await log.append(commands(0, 'a', 'b', 'c'));
      const [, , last] = await take(await log.read('commands', 0, 0), 3);
      await log.release('commands', 0, last.offset);
      const again = (await reopen()).log;
      expect(values(await take(await again.read('commands', 0, last.offset), 1))).toEqual(['c']);
      await expect(again.read('commands', 0, 0)).rejects.toThrow(/no longer reaches back/);
    });
  });

  describe('the checkpoint store', () => {
    it('adds up commits, keeps names apart, and survives a restart', async () => {
      const { checkpoints, reopen } = await start();
      const { epoch, ...empty } = await checkpoints.claim('shard-1');
      expect(empty).toEqual({ offset: 0, entries: new Map() });
      await checkpoints.commit(
        'shard-1',
        epoch,
        5,
        new Map([
          ['a', '1'],
          ['b/2', '2'],
          ['c', '3'],
        ]),
      );
      await checkpoints.commit(
        'shard-1',
        epoch,
        9,
        new Map([
          ['a', 'ü'],
          ['c', null],
          ['d', null],
        ]),
      );
      const again = (await reopen()).checkpoints;
      expect((await again.claim('shard-10')).entries.size).toBe(0);
      const restored = await again.claim('shard-1');
      expect(restored).toMatchObject({
        offset: 9,
        entries: new Map([
          ['a', 'ü'],
          ['b/2', '2'],
        ]),
      });
      expect(restored.epoch).toBeGreaterThan(epoch);
    });

    it('fences a former owner', async () => {
      const { checkpoints } = await start();
      const former = await checkpoints.claim('router');
      const present = await checkpoints.claim('router');
      expect(await checkpoints.holds('router', former.epoch)).toBe(false);
      expect(await checkpoints.holds('router', present.epoch)).toBe(true);
      expect(await checkpoints.commit('router', present.epoch, 2, new Map([['a', 'new']]))).toBe(
        true,
      );
      expect(await checkpoints.commit('router', former.epoch, 7, new Map([['a', 'old']]))).toBe(
        false,
      );
      expect(await checkpoints.claim('router')).toMatchObject({
        offset: 2,
        entries: new Map([['a', 'new']]),
      });
    });
  });
}
