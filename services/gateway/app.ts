import swagger from '@fastify/swagger';
import websocket from '@fastify/websocket';
import fastify, { type FastifyBaseLogger, type FastifyInstance } from 'fastify';
import { limits } from '../../libs/grid/limits.js';
import { version } from '../../libs/grid/version.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import type { Tls } from '../../libs/runtime/tls.js';
import { Access } from './access.js';
import { queryRunner } from './queries/query-runner.js';
import { takeJsonBodies } from './bodies.js';
import { compilersOnDemand } from './compilers.js';
import { answerFault, wordSchemaFault } from './faults.js';
import type { Gateway } from './gateway.js';
import { registerMetrics } from './metrics.js';
import { accessRoutes } from './routes/access.js';
import { alertRoutes } from './routes/alerts.js';
import { backupRoutes } from './routes/backup.js';
import { dashboardRoutes } from './routes/dashboard.js';
import { eventRoutes } from './routes/events.js';
import { gridRoutes } from './routes/grid.js';
import { healthRoutes } from './routes/health.js';
import { historyRoutes } from './routes/history.js';
import { shiftRoutes } from './routes/incidents.js';
import { planningRoutes } from './routes/planning.js';
import { mapRoutes } from './routes/map.js';
import { rejectionRoutes } from './routes/rejections.js';
import { stateRoutes } from './routes/state.js';
import { streamRoutes } from './routes/stream.js';
import { studyRoutes } from './routes/studies.js';
import { subscriptionRoutes } from './routes/subscriptions.js';
import { telemetryRoutes } from './routes/telemetry.js';

const API = '/api/v1';

export async function buildApp(
  gateway: Gateway,
  context: ServiceContext,
  tls?: Tls,
): Promise<FastifyInstance> {
  const { logger } = context;
  // Below this level Fastify's own notes quote addresses, where a client may have put its token.
  const level = logger.isLevelEnabled('warn') ? 'warn' : logger.level;
  const loggerInstance: FastifyBaseLogger = logger.child({}, { level });
  const app = fastify({
    loggerInstance,
    https: tls ?? null,
    bodyLimit: limits.requestBytes,
    requestTimeout: 2 * limits.waitMs,
    connectionTimeout: 3 * limits.waitMs,
    forceCloseConnections: true,
    // A misspelt option is refused, not dropped.
    ajv: { customOptions: { removeAdditional: false } },
    schemaErrorFormatter: wordSchemaFault,
    schemaController: { compilersFactory: compilersOnDemand() },
  });

  app.setErrorHandler(answerFault);
  if (logger.isLevelEnabled('debug')) {
    app.addHook('onResponse', ({ method, routeOptions, ip }, { statusCode, elapsedTime }, next) => {
      logger.debug({ method, route: routeOptions.url, ip, statusCode, elapsedTime }, 'request');
      next();
    });
  }

  takeJsonBodies(app);
  app.decorateRequest('caller');

  await app.register(websocket, {
    // Choosing the first protocol that is offered could echo a token.
    options: {
      maxPayload: limits.subscriberFrameBytes,
      handleProtocols: (offered: Set<string>) => offered.has('gridwarden') && 'gridwarden',
    },
    errorHandler: (_error, socket) => socket.terminate(),
  });
  await app.register(swagger, {
    openapi: { openapi: '3.1.0', info: { title: 'gridwarden', version } },
    refResolver: { buildLocalReference: (schema) => schema.$id as string },
  });
  registerMetrics(context.metrics, gateway.feed, () => app.websocketServer.clients.size);

  healthRoutes(app, gateway, context.metrics);
  app.get(`${API}/openapi.json`, { schema: { summary: 'This description' } }, () => app.swagger());
  dashboardRoutes(app);

  app.addHook('onClose', () => gateway.queries.close());
  const ask = queryRunner(gateway);
  const { config = {} } = context;
  const access = new Access(config);
  // Each set of routes gets a scope of its own, since some read their bodies in their own way.
  const api: ((scope: FastifyInstance) => void)[] = [
    accessRoutes,
    (scope) => backupRoutes(scope, gateway, context),
    (scope) => subscriptionRoutes(scope, gateway, config),
    (scope) => rejectionRoutes(scope, context),
    ...[
      eventRoutes,
      stateRoutes,
      alertRoutes,
      streamRoutes,
      historyRoutes,
      gridRoutes,
      mapRoutes,
      shiftRoutes,
      studyRoutes,
      planningRoutes,
      telemetryRoutes,
    ].map((routes) => (scope: FastifyInstance) => routes(scope, gateway, ask)),
  ];
  for (const routes of api) {
    const plugin = (scope: FastifyInstance, _options: unknown, done: () => void) => {
      scope.addHook('onRequest', (request, reply, next) => {
        reply.header('x-content-type-options', 'nosniff');
        request.caller = access.admit(request);
        if (gateway.ready) next();
        else gateway.whenReady().then(() => next(), next);
      });
      routes(scope);
      done();
    };
    await app.register(plugin, { prefix: API });
  }
  return app;
}
