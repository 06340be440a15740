// What the service shows each second while the scans come in.
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../../../libs/client/client.js';
import { memoryOf } from '../soak/footprint.js';

export interface Sample {
  bytes: number;
  /** The age of the state that the slowest of the power flow and the screening describes. */
  lagMs: number;
  /** Whether a round of a state from among the scans has finished since the last sample. */
  newRound: boolean;
}

const PATIENCE_MS = 180_000;

export async function firstRound(url: string): Promise<void> {
  const client = new Client(url);
  const endMs = performance.now() + PATIENCE_MS;
  while ((await client.studies()).security?.completeSeq !== 0) {
    if (performance.now() > endMs) throw new Error('the first security round did not finish');
    await sleep(200);
  }
}

export async function watch(url: string, pid: number, seconds: number): Promise<Sample[]> {
  const client = new Client(url);
  const startMs = performance.now();
  const heads = [{ seq: (await client.summary()).seq, atMs: startMs }];
  const samples: Sample[] = [];
  let covered = heads[0].seq;
  while (performance.now() < startMs + 1000 * seconds) {
    await sleep(1000);
    const { seq, security, studies } = await client.studies();
    const atMs = performance.now();
    heads.push({ seq, atMs });
    const failed = studies.find((one) => 'failed' in one);
    if (failed) throw new Error(`a study failed: ${JSON.stringify(failed)}`);
    const oldest = Math.min(
      ...studies
        .filter(({ study, lagging }) => lagging && study !== 'security')
        .map((one) => one.seq),
    );
    // The head was last seen at or before that state then, so this errs on the long side.
    const lagMs = atMs - (heads.findLast((head) => head.seq <= oldest) ?? heads[0]).atMs;
    const completeSeq = security?.completeSeq ?? 0;
    samples.push({
      bytes: (await memoryOf(url, pid)).anonymous,
      lagMs,
      newRound: completeSeq > covered,
    });
    covered = Math.max(covered, completeSeq);
  }
  return samples;
}
