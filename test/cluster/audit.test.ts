import { Client, createMonitor } from 'gridwarden';
import { expect, it, onTestFinished } from 'vitest';
import { toGraph } from '../../libs/grid/graphology.js';
import { audit, auditedGrid } from '../support/audit.js';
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
    const whole = await createMonitor({ ...cluster, grid: toGraph(auditedGrid(1)), port: 0 });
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
    const seen = await audit(new Client(gateway.url), 1, 40, async (index) => {
      if (index === 2 || index === 8) await join();
      if (index === 14) {
        expect(await metric(workers[0].url, 'worker_slices_total')).toBeGreaterThan(0);
        await workers[0].kill('SIGKILL');
      }
      if (index === 30) expect((await workers[1].kill('SIGTERM')).status).toBe(0);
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
