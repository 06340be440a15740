import { Client, createMonitor } from 'gridwarden';
import { expect, it, onTestFinished } from 'vitest';
import { toGraph } from '../../libs/grid/graphology.js';
import { audit } from '../support/audit.js';
import { AUDITED, auditedGrid } from '../support/audit-storm.js';
import { eventually, listening } from '../support/processes.js';
import { describeWithServers, newName } from './servers.js';

async function metric(url, name) {
  const text = await (await fetch(`${url}/metrics`)).text();
  return Number(
    text
      .split('\n')
      .find((line) => line.startsWith(`gridwarden_${name} `))
      ?.split(' ')[1] ?? 0,
  );
}

describeWithServers('the live studies on a cluster', (servers) => {
  it('say nothing untrue while study workers join, die and leave', async () => {
    const cluster = { kafka: servers.kafkaAddress, redis: servers.redisUrl, name: newName() };
    // Large enough for a round to have two slices, so that each worker gets one.
    const storm = { seed: 2, layout: 'double', size: 32 };
    const grid = toGraph(auditedGrid(storm.seed, storm.layout, storm.size));
    const whole = await createMonitor({ ...cluster, grid, thresholds: AUDITED, port: 0 });
    onTestFinished(() => whole.stop());
    const gateway = await createMonitor({ ...cluster, role: 'gateway', port: 0 });
    onTestFinished(() => gateway.stop());
    const flags = Object.entries(cluster).flatMap(([name, value]) => [`--${name}`, value]);
    const workers = [];
    const join = async () => {
      workers.push(await listening('serve', ...flags, '--role', 'study'));
      await eventually(async () =>
        expect(await metric(whole.url, 'study_workers')).toBe(workers.length),
      );
    };
    const client = new Client(gateway.url);
    const seen = await audit(client, storm, async (index) => {
      if (index === 2 || index === 8) await join();
      if (index === 12) {
        await eventually(async () => {
          for (const { url } of workers)
            expect(await metric(url, 'worker_slices_total')).toBeGreaterThan(0);
        });
      }
      // A stopped worker keeps its slice, so the round is surely under way when it goes.
      if (index === 12) void workers[0].kill('SIGSTOP');
      if (index === 30) void workers[1].kill('SIGSTOP');
      if (index === 16 || index === 34)
        expect((await client.studies()).security.completeSeq).toBeLessThan(index);
      if (index === 16) await workers[0].kill('SIGKILL');
      if (index === 34) {
        void workers[1].kill('SIGTERM');
        expect((await workers[1].kill('SIGCONT')).status).toBe(0);
      }
    });
    expect(seen.cleared).toBeGreaterThan(0);
    expect(await metric(whole.url, 'study_workers')).toBe(0);
    for (const fate of ['thread', 'worker', 'lost']) {
      expect(await metric(whole.url, `round_slices_total{fate="${fate}"}`), fate).toBeGreaterThan(
        0,
      );
    }
  });
});
