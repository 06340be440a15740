import type { ServiceContext } from '../../libs/runtime/context.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import { cannotListen, urlOf, type Address } from '../../libs/runtime/listening.js';
import type { Running } from '../../libs/runtime/runner.js';
import { buildApp } from './app.js';
import { Gateway } from './gateway.js';

/** How long subscribers get to answer the closing handshake. */
const FAREWELL_MS = 500;

export interface RunningGateway extends Running {
  url: string;
  gateway: Gateway;
}

/** Listens at once; the API answers after `gateway.catchUp()`. */
export async function startGateway(
  context: ServiceContext,
  address: Address,
): Promise<RunningGateway> {
  const supervisor = new Supervisor();
  const gateway = new Gateway(context, supervisor.signal);
  const app = await buildApp(gateway, context);
  await supervisor.assemble(async () => {
    supervisor.add(await gateway.feed.start());
    supervisor.add(await gateway.producer.start());
    supervisor.add(await gateway.reports.start());
    supervisor.defer(async () => {
      const hangUp = () => app.websocketServer.clients.forEach((socket) => socket.terminate());
      const timer = setTimeout(hangUp, FAREWELL_MS);
      await app.close();
      clearTimeout(timer);
    });
    await app.listen(address).catch((error: unknown) => {
      throw cannotListen(address, error);
    });
  });
  return {
    url: urlOf(app.server, address),
    gateway,
    done: supervisor.done,
    stop: () => supervisor.stop(),
  };
}
