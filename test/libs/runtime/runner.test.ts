import { expect, it, onTestFinished } from 'vitest';
import { openEmbedded } from '../../../libs/log/embedded/open.js';
import { FencedError, runStage } from '../../../libs/runtime/runner.js';
import { eventually, scratchFolder } from '../../support/processes.js';

/** Adds numbers up, and is unsettled while the sum is odd. */
const adder = {
  name: 'adder',
  topic: 'events',
  decode: (record) => [Number(record.value)],
  restore: (entries) => ({
    sum: Number(entries.get('sum') ?? 0),
    seen: [],
    get settled() {
      return this.sum % 2 === 0;
    },
    apply(number, out) {
      this.seen.push(number);
      out.send('results', (this.sum += number));
    },
    save(changed) {
      changed.set('sum', String(this.sum));
    },
  }),
};

async function start() {
  const storage = await openEmbedded(scratchFolder());
  onTestFinished(() => storage.close());
  const add = (number) =>
    storage.log.append([{ topic: 'events', partition: 0, value: `${number}` }]);
  return { storage, add };
}

it('resumes from its last settled checkpoint, not from the beginning', async () => {
  const { storage, add } = await start();
  for (const [number, seen, sum] of [
    [2, [2], 2],
    [1, [1], 3],
    [5, [1, 5], 8],
  ]) {
    const running = await runStage(storage, adder);
    await add(number);
    await eventually(() => expect(running.stage).toMatchObject({ seen, sum }));
    await running.stop();
  }
});

it('never checkpoints past outputs that were not acknowledged', async () => {
  const { storage, add } = await start();
  const log = {
    read: (...args) => storage.log.read(...args),
    append: () => Promise.reject(new Error('disk full')),
  };
  const running = await runStage({ ...storage, log }, adder, { checkpointMs: 0 });
  await add(2);
  await expect(running.done).rejects.toThrow('disk full');
  expect((await storage.checkpoints.claim('adder')).offset).toBe(0);
});

it('appends a large batch in parts, in order, and nothing after a part that may be refused', async () => {
  const { storage } = await start();
  const lengths = [60_000, 60_001, 60_002, 400_000, 60_003, 60_004, 60_005];
  await storage.log.append([{ topic: 'events', partition: 0, value: lengths.join() }]);
  const parts = [];
  const log = {
    read: (...args) => storage.log.read(...args),
    async append(records) {
      parts.push(records.flatMap(({ value }) => value.split('\n').map((line) => line.length - 2)));
    },
  };
  const running = await runStage(
    { ...storage, log },
    {
      ...adder,
      decode: ({ value }) => value.split(',').map(Number),
      restore: () => ({ apply: (length, out) => out.send('results', 'x'.repeat(length)) }),
    },
  );
  await eventually(() => expect(parts).toEqual([lengths.slice(0, 2), lengths.slice(2)]));
  await running.stop();
});

it('stops when another owner has claimed its checkpoint', async () => {
  const { storage, add } = await start();
  const running = await runStage(storage, adder, { checkpointMs: 0 });
  await storage.checkpoints.claim('adder');
  await add(2);
  await expect(running.done).rejects.toThrow(FencedError);
});

it('holds a backlog back for as long as it must wait', async () => {
  const { storage } = await start();
  await storage.log.append(Array(5000).fill({ topic: 'events', partition: 0, value: '2' }));
  let [wait, asked] = [true, 0];
  const running = await runStage(storage, { ...adder, mustWait: () => (asked++, wait) });
  await eventually(() => expect(asked).toBeGreaterThan(3));
  expect(running.stage.sum).toBeLessThan(10_000);
  wait = false;
  await eventually(() => expect(running.stage.sum).toBe(10_000));
  await running.stop();
});

it('takes an event through its stages within the flush of the event itself', async () => {
  const { storage, add } = await start();
  const relay = {
    name: 'relay',
    topic: 'results',
    decode: adder.decode,
    restore: () => ({ settled: false, apply: (sum, out) => out.send('alerts', sum) }),
  };
  const stages = [
    await runStage(storage, adder, { checkpointMs: Infinity }),
    await runStage(storage, relay, { checkpointMs: Infinity }),
  ];
  const alerts = await storage.log.read('alerts', 0, 0);
  const first = add(2);
  expect(alerts.behind).toBe(0);
  // The flush has begun. What comes meanwhile, for either stage, goes through in the next.
  await new Promise(setImmediate);
  const second = [add(2), storage.log.append([{ topic: 'results', partition: 0, value: '0' }])];
  await first;
  expect(await alerts.next(0)).toMatchObject([{ value: '2' }]);
  await Promise.all(second);
  expect(await alerts.next(0)).toMatchObject([{ value: '0\n4' }]);
  await Promise.all(stages.map((stage) => stage.stop()));
});
