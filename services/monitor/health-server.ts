import { createServer, type RequestListener } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { Registry } from 'prom-client';
import { cannotListen, urlOf, type Address } from '../../libs/runtime/listening.js';
import type { Running } from '../../libs/runtime/runner.js';

const KEEP_ALIVE_MS = 72_000;

/** `/healthz`, `/readyz` and `/metrics`, for a role that has no gateway to serve them. */
export async function startHealthServer(
  address: Address,
  metrics: Registry,
  isReady: () => boolean,
): Promise<Running & { url: string }> {
  const listener: RequestListener = (request, response) => {
    const answer = (code: number, body: object) =>
      void response
        .writeHead(code, { 'content-type': 'application/json' })
        .end(JSON.stringify(body));
    const [path] = request.url!.split('?');
    if (path === '/healthz') return answer(200, { status: 'ok' });
    if (path === '/readyz') {
      return isReady() ? answer(200, { status: 'ready' }) : answer(503, { status: 'catching up' });
    }
    if (path !== '/metrics') {
      const message = 'this role serves /healthz, /readyz and /metrics; a gateway has the API';
      return answer(404, { statusCode: 404, error: 'Not Found', message });
    }
    metrics.metrics().then(
      (text) => response.writeHead(200, { 'content-type': metrics.contentType }).end(text),
      () => response.writeHead(500).end(),
    );
  };
  const { host, port, tls } = address;
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  // Node's own 5 s can pass in one long restore, and would reset a scrape that was waiting.
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  await new Promise<void>((resolve, reject) => {
    server.on('error', (error) => reject(cannotListen(address, error)));
    server.listen({ host, port }, resolve);
  });
  const done = new Promise<void>((resolve) => server.on('close', resolve));
  return {
    url: urlOf(server, address),
    done,
    stop() {
      server.close().closeAllConnections();
      return done;
    },
  };
}
