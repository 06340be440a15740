// The live security rounds in a storm on case_ACTIVSg2000, and shared between study workers.
import { dirname, join } from 'node:path';
import type { Row } from '../measure.js';

/** The grid lies beside the one that is given. Loaded when run, so that the others do without kafkajs. */
export async function benchRounds(given: string): Promise<Row[]> {
  const path = join(dirname(given), 'case_ACTIVSg2000.m');
  const [{ benchStorm }, { benchWorkers }] = await Promise.all([
    import('./storm.js'),
    import('./workers.js'),
  ]);
  return [await benchStorm(path), await benchWorkers(path)];
}
