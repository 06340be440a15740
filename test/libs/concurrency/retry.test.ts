import { expect, it } from 'vitest';
import { backoffMs, retry } from '../../../libs/concurrency/retry.js';

const backoff = { firstMs: 1, longestMs: 2 };
const fail = () => Promise.reject(new Error('down'));

it('doubles the wait up to the longest', () => {
  const waits = [1, 2, 3, 4, 5000].map((n) => backoffMs({ firstMs: 50, longestMs: 300 }, n));
  expect(waits).toEqual([50, 100, 200, 300, 300]);
});

it('counts on from earlier failures until an attempt succeeds', async () => {
  const seen = [];
  const attempt = () => (seen.length < 2 ? fail() : Promise.resolve('up'));
  const onFailure = (_error, failures) => void seen.push(failures);
  expect(await retry(attempt, { backoff, failures: 4, onFailure })).toBe('up');
  expect(seen).toEqual([5, 6]);
});

it('ends with the error that onFailure throws', async () => {
  const onFailure = () => Promise.reject(new Error('final'));
  await expect(retry(fail, { backoff, onFailure })).rejects.toThrow('final');
});

it('stops waiting when the signal aborts', async () => {
  const controller = new AbortController();
  const retrying = retry(fail, {
    backoff: { firstMs: 600_000, longestMs: 600_000 },
    signal: controller.signal,
    onFailure: () => void setImmediate(() => controller.abort(new Error('stopping'))),
  });
  await expect(retrying).rejects.toThrow('stopping');
});
