import { pino } from 'pino';
import { Registry } from 'prom-client';
import { expect, it, onTestFinished } from 'vitest';
// From the build, since threads are started.
import { openMemory } from '../../../dist/libs/log/memory/open.js';
import { Supervisor } from '../../../dist/libs/runtime/supervisor.js';
import { startAlerter } from '../../../dist/services/alerter/service.js';
import { startGateway } from '../../../dist/services/gateway/service.js';
import { startRouter } from '../../../dist/services/router/service.js';
import { startShards } from '../../../dist/services/shard/service.js';

it('answers a long study without a port', async () => {
  const context = {
    storage: openMemory(1),
    metrics: new Registry(),
    logger: pino({ enabled: false }),
    queryThread: new URL('../../../dist/services/gateway/queries/query-thread.js', import.meta.url),
  };
  const supervisor = new Supervisor();
  onTestFinished(() => supervisor.stop());
  for (const start of [startAlerter, startShards, startRouter])
    supervisor.add(await start(context));
  const { app, gateway, url } = supervisor.add(await startGateway(context));
  await gateway.catchUp();

  const answer = await app.inject('/api/v1/contingencies?depth=3');
  expect([answer.statusCode, answer.json().seq]).toEqual([200, 0]);
  expect([url, app.server.listening]).toEqual([undefined, false]);
});
