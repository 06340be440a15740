import { expect, it } from 'vitest';
import { RecentAlerts } from '../../../services/gateway/recent-alerts.js';

const line = (cursor) => JSON.stringify({ type: 'alert', cursor, alert: { id: `a${cursor}` } });

it('finds each of the newest alerts by its cursor, and forgets whole records from the oldest', () => {
  const recent = new RecentAlerts();
  expect(recent.get(0)).toBeUndefined();
  let cursor = 500;
  for (let record = 0; record < 200; record++) {
    const texts = Array.from({ length: 1 + (record % 5) }, () => line(++cursor));
    recent.add(texts, cursor, 100_000);
  }
  const all = Array.from({ length: cursor + 2 }, (_, at) => at);
  const kept = all.filter((at) => recent.get(at));
  expect(kept).toEqual(all.slice(kept[0], cursor + 1));
  // 8 MiB hold 83 such records, of three alerts on average.
  expect(kept.length).toBeGreaterThan(200);
  expect(kept.length).toBeLessThan(260);
  for (const at of kept) expect(recent.get(at)).toMatchObject({ text: line(at) });
  expect(recent.get(cursor).alert).toEqual({ id: `a${cursor}` });
});
