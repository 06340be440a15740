import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { expect, it, onTestFinished } from 'vitest';
import { Channel } from '../../../libs/concurrency/channel.js';
import { Thread } from '../../../libs/concurrency/thread.js';

function connect(handlers) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  new Channel(port2, handlers);
  return new Channel<typeof handlers>(port1, {});
}

const threadOf = (code) =>
  new Thread<{ work(): void }>(new URL(`data:text/javascript,${encodeURIComponent(code)}`));

it('keeps notifications and calls in order, and gives each call its own answer', async () => {
  let total = 0;
  const channel = connect({
    add: (amount) => (total += amount),
    slow: () => new Promise((resolve) => setTimeout(resolve, 5, 'slow')),
    fail: () => Promise.reject(new Error('no such bus')),
  });
  channel.notify('add', 2);
  const answers = await Promise.all([channel.call('slow', 0), channel.call('add', 3)]);
  expect(answers).toEqual(['slow', 5]);
  await expect(channel.call('fail', 0)).rejects.toThrow('no such bus');
});

it('tells the handler when a call is cancelled', async () => {
  let aborted;
  const channel = connect({
    wait: (_input, signal) => (aborted = once(signal, 'abort')),
    waited: () => aborted.then(() => true),
  });
  const controller = new AbortController();
  const call = channel.call('wait', 0, controller.signal);
  controller.abort(new Error('the client has gone'));
  await expect(call).rejects.toThrow('the client has gone');
  expect(await channel.call('waited', 0)).toBe(true);
});

it('fails present and later calls when the thread fails', async () => {
  const thread = threadOf('throw new Error("broken")');
  await expect(thread.call('work', undefined)).rejects.toThrow('broken');
  await expect(thread.done).rejects.toThrow('broken');
  await expect(thread.call('work', undefined)).rejects.toThrow('broken');
});

it('fails the calls of a thread that is stopped', async () => {
  const thread = threadOf('setInterval(() => {}, 1000)');
  const failed = expect(thread.call('work', undefined)).rejects.toThrow('it was stopped');
  await thread.stop();
  await Promise.all([failed, thread.done]);
});
