import { expect, it } from 'vitest';
import { created, events, grid, monitorContract } from '../services/monitor/contract.js';
import { eventually } from '../support/processes.js';
import { describeWithServers, newName } from './servers.js';

describeWithServers('createMonitor on a cluster', (servers) => {
  const cluster = () => ({ kafka: servers.kafkaAddress, redis: servers.redisUrl, name: newName() });
  monitorContract(cluster);

  it('joins as a gateway alone, and sees what the others see', async () => {
    const options = cluster();
    const whole = await created({ ...options, grid });
    const gateway = await created({ ...options, role: 'gateway' });
    expect((await gateway.send(events)).at(-1)).toEqual({ status: 'accepted', seq: events.length });
    await eventually(() => expect(whole.summary()).toEqual(gateway.summary()));
    expect(gateway.summary().seq).toBe(events.length);
  });
});
