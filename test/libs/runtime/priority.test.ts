import { once } from 'node:events';
import { getPriority } from 'node:os';
import { Worker } from 'node:worker_threads';
import { describe, expect, it } from 'vitest';

/** A query that is answered without the log. */
const ASK = {
  type: 'call',
  id: 0,
  name: 'answer',
  input: { name: 'edition', options: new Uint8Array() },
};

/** The nice value of a thread that has loaded this entry, and has been asked something if `asked`. */
async function niceOf(entry, asked = false) {
  const url = new URL(`../../../dist/${entry}.js`, import.meta.url).href;
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(
    `const { workerData: { url, port } } = require('node:worker_threads');
     import(url).then(() => port.on('message', () => port.postMessage(require('node:os').getPriority())));`,
    { eval: true, workerData: { url, port: port2 }, transferList: [port2] },
  );
  try {
    if (asked) {
      worker.postMessage(ASK);
      await once(worker, 'message');
    }
    port1.postMessage('nice');
    return (await once(port1, 'message'))[0];
  } finally {
    await worker.terminate();
  }
}

describe.runIf(process.platform === 'linux' && getPriority() < 10)('thread priorities', () => {
  it('keep queries behind events, level with rounds and ahead of background studies', async () => {
    const round = await niceOf('libs/rounds/solver-thread');
    expect(round).toBeGreaterThan(getPriority());
    expect(await niceOf('services/gateway/queries/query-thread', true)).toBe(round);
    expect(await niceOf('services/gateway/queries/job-thread')).toBe(round);
    expect(await niceOf('services/shard/study-thread')).toBeGreaterThan(round);
  });
});
