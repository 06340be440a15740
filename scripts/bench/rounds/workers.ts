// A round on a real cluster, with one study worker of one thread and with two.
import { Client } from '../../../libs/client/client.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { Deployment, until } from '../cluster/deployment.js';
import { median, speedUp, type Row } from '../measure.js';
import { metric } from '../server.js';

/** The first warms a new worker up, and is not counted. */
const ROUNDS = 4;
const TARGET = 1.8;

export async function benchWorkers(path: string): Promise<Row> {
  const { buses } = await readCompactGrid(path);
  const [bus, loadMw] = [buses.id(0), buses.number('loadMw', 0, 0)];
  const threads = process.env.GRIDWARDEN_ROUND_THREADS;
  process.env.GRIDWARDEN_ROUND_THREADS = '1';
  return Deployment.with(async (deployment) => {
    const { url } = await deployment.start('all', '--grid', path, '--partitions', '1');
    const client = new Client(url);
    const security = async () => (await client.studies()).security!;
    let seq = 0;
    async function roundMsWith(workers: number) {
      await deployment.start('study');
      await until(
        'a worker',
        async () => (await metric(url, 'gridwarden_study_workers')) === workers,
      );
      const roundsMs = [];
      for (let round = 0; round < ROUNDS; round++) {
        await client.send({ type: 'bus.update', bus, loadMw: loadMw + (++seq % 2) });
        await until('the round', async () => (await security()).completeSeq === seq);
        roundsMs.push((await security()).roundMs!);
      }
      return median(roundsMs.slice(1));
    }
    await until('the first round', async () => (await security()).completeSeq === 0);
    const oneMs = await roundMsWith(1);
    return speedUp('rounds: two study workers', await roundMsWith(2), 'one worker', oneMs, TARGET);
  }).finally(() => {
    if (threads === undefined) delete process.env.GRIDWARDEN_ROUND_THREADS;
    else process.env.GRIDWARDEN_ROUND_THREADS = threads;
  });
}
