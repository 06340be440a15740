import type { FastifyInstance } from 'fastify';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import { cannotListen, urlOf, type Address } from '../../libs/runtime/listening.js';
import type { Running } from '../../libs/runtime/runner.js';
import { buildApp } from './app.js';
import { Gateway } from './gateway.js';

/** How long subscribers get to answer the closing handshake. */
const CLOSE_HANDSHAKE_MS = 500;

export interface RunningGateway<Url = string> extends Running {
  /** Undefined without an address. */
  url: Url;
  gateway: Gateway;
  /** `app.inject` reaches the routes without a port. */
  app: FastifyInstance;
}

/** Listens at once, if given an address; the API answers after `gateway.catchUp()`. */
export function startGateway(context: ServiceContext, address: Address): Promise<RunningGateway>;
export function startGateway(
  context: ServiceContext,
  address?: Address,
): Promise<RunningGateway<string | undefined>>;
export async function startGateway(
  context: ServiceContext,
  address?: Address,
): Promise<RunningGateway<string | undefined>> {
  const supervisor = new Supervisor();
  const gateway = new Gateway(context, supervisor.signal);
  const app = await buildApp(gateway, context, address?.tls);
  await supervisor.assemble(async () => {
    supervisor.add(await gateway.feed.start());
    supervisor.add(await gateway.producer.start());
    supervisor.add(await gateway.reports.start());
    supervisor.defer(async () => {
      const hangUp = () => app.websocketServer.clients.forEach((socket) => socket.terminate());
      const timer = setTimeout(hangUp, CLOSE_HANDSHAKE_MS);
      await app.close();
      clearTimeout(timer);
    });
    if (!address) return void (await app.ready());
    await app.listen({ host: address.host, port: address.port }).catch((error: unknown) => {
      throw cannotListen(address, error);
    });
  });
  return {
    url: address && urlOf(app.server, address),
    app,
    gateway,
    done: supervisor.done,
    stop: () => supervisor.stop(),
  };
}
