import { setImmediate as turn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Dispatcher } from '../../../libs/rounds/dispatcher.js';

/** Holds each slice until it is told to finish or to fail. */
function solver(name) {
  const inHand = [];
  return {
    capacity: 1,
    inHand,
    solve: ({ index }) =>
      new Promise<string>((resolve, reject) => inHand.push({ index, resolve, reject })),
    finish() {
      for (const { index, resolve } of inHand.splice(0)) resolve(`${index} by ${name}`);
      return turn();
    },
    fail() {
      for (const { reject } of inHand.splice(0)) reject(new Error('gone'));
      return turn();
    },
  };
}

it('solves each slice of a round once, while workers join and go in the middle of it', async () => {
  const [threads, a, b] = ['threads', 'a', 'b'].map(solver);
  const dispatcher = new Dispatcher(threads, () => {});
  const round = dispatcher.run('job', 5);
  dispatcher.join(a);
  await threads.finish();
  expect(threads.inHand).toEqual([]);
  dispatcher.join(b);
  dispatcher.leave(a);
  await a.fail();
  await b.finish();
  await b.finish();
  dispatcher.leave(b);
  await b.fail();
  await threads.finish();
  await threads.finish();
  expect(await round).toEqual(['0 by threads', '1 by b', '2 by b', '3 by threads', '4 by threads']);
});

it('takes back a slice that workers keep failing, and shows its own fault', async () => {
  const [threads, worker] = ['threads', 'worker'].map(solver);
  const dispatcher = new Dispatcher(threads, () => {});
  dispatcher.join(worker);
  const failed = expect(dispatcher.run('job', 1)).rejects.toThrow('gone');
  await worker.fail();
  await worker.fail();
  expect([worker.inHand.length, threads.inHand.length]).toEqual([0, 1]);
  await threads.fail();
  await failed;
});
