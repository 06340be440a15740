import { expect, it } from 'vitest';
import { unpackResults } from '../../../../libs/stages/alerter/encoded-finding.js';
import { Merger } from '../../../../libs/stages/alerter/merger.js';

it('gives the same findings from text, from another order of keys and from a checkpoint', () => {
  const findings = ['islanding:1', 'supply-loss:"}'].map((key) => ({ key, fate: 'resolved' }));
  const feed = (merger, ...results) => {
    const value = results.map((result) => JSON.stringify(result)).join('\n');
    for (const result of unpackResults({ value })) merger.add(result);
  };
  const merger = new Merger(new Map());
  feed(
    merger,
    { type: 'finding', step: 1, partition: 2, finding: findings[0] },
    { finding: findings[1], type: 'finding', step: 1, partition: 2 },
    { type: 'totals', step: 1, partition: 2, totals: {} },
  );
  const entries = new Map();
  merger.save(entries);
  for (const each of [merger, new Merger(entries)]) {
    feed(each, { type: 'step', step: 1, partitions: [2] });
    expect(each.next().findings).toStrictEqual(findings);
  }
});
