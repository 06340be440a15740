// The fixtures are random networks of scripts/bench/field, with the answers that pandapower gave.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { compareWithPeer } from '../../../../scripts/bench/field/comparison.js';

const folder = fileURLToPath(new URL('fixtures/', import.meta.url));

it.each(readdirSync(folder).filter((name) => name.endsWith('.answer.json')))(
  'gives the voltages, flows, loadings and lost loads of %s',
  async (name) => {
    const comparisons = await compareWithPeer(folder + name);
    expect(comparisons[0].compared).toBeGreaterThan(40);
    expect(comparisons.flatMap(({ differences }) => differences)).toEqual([]);
  },
);
