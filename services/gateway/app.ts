import swagger from '@fastify/swagger';
import websocket from '@fastify/websocket';
import fastify, {
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyRequest,
  type FastifySchemaValidationError,
} from 'fastify';
import { STATUS_CODES } from 'node:http';
import { InputError, messageOf, quote } from '../../libs/model/errors.js';
import { TIME_FORM } from '../../libs/model/event-schemas.js';
import { limits } from '../../libs/model/limits.js';
import { version } from '../../libs/model/version.js';
import type { ServiceContext } from '../../libs/stream/context.js';
import { StorageError } from '../../libs/stream/ports.js';
import { Access } from './access.js';
import { asker } from './asker.js';
import type { Gateway } from './gateway.js';
import { Inquiries } from './inquiries.js';
import { registerMetrics } from './metrics.js';
import { Refusal } from './refusal.js';
import { accessRoutes } from './routes/access.js';
import { alertRoutes } from './routes/alerts.js';
import { dashboardRoutes } from './routes/dashboard.js';
import { eventRoutes } from './routes/events.js';
import { gridRoutes } from './routes/grid.js';
import { healthRoutes } from './routes/health.js';
import { historyRoutes } from './routes/history.js';
import { mapRoutes } from './routes/map.js';
import { stateRoutes } from './routes/state.js';
import { streamRoutes } from './routes/stream.js';
import { studyRoutes } from './routes/studies.js';
import { subscriptionRoutes } from './routes/subscriptions.js';

const API = '/api/v1';

function wordSchemaFault([fault]: FastifySchemaValidationError[], part: string): Error {
  const { additionalProperty, allowedValues } = fault.params;
  const field = fault.instancePath.slice(1) || `the ${part}`;
  if (additionalProperty !== undefined)
    return new Error(`unknown field ${quote(additionalProperty)} in ${field}`);
  if (fault.keyword === 'pattern' && field === 'time')
    return new Error(`time must be ${TIME_FORM}`);
  return new Error(
    `${field} ${Array.isArray(allowedValues) ? `must be one of ${allowedValues.join(', ')}` : fault.message}`,
  );
}

function toRefusal(error: unknown, request: FastifyRequest): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) return new Refusal(400, error.message);
  if (error instanceof StorageError)
    return new Refusal(503, `the monitor cannot store anything, and is stopping: ${error.reason}`);
  const { statusCode = 500 } = error as { statusCode?: number };
  if (statusCode === 413)
    return new Refusal(413, `the body is over ${request.routeOptions.bodyLimit} bytes`);
  return statusCode < 500 ? new Refusal(statusCode, messageOf(error)) : undefined;
}

export async function buildApp(
  gateway: Gateway,
  context: ServiceContext,
): Promise<FastifyInstance> {
  // Fastify's own notes, one for each request among them, are below this level.
  const loggerInstance: FastifyBaseLogger = context.logger.child({}, { level: quieter(context) });
  const app = fastify({
    loggerInstance,
    bodyLimit: limits.requestBytes,
    requestTimeout: 2 * limits.waitMs,
    connectionTimeout: 3 * limits.waitMs,
    forceCloseConnections: true,
    // A misspelt option is refused, not dropped.
    ajv: { customOptions: { removeAdditional: false } },
    schemaErrorFormatter: wordSchemaFault,
  });

  app.setErrorHandler((error, request, reply) => {
    const refusal = toRefusal(error, request);
    if (!refusal) request.log.error({ reason: messageOf(error) }, 'a request failed');
    const { statusCode, message } = refusal ?? new Refusal(500, 'the request failed; see the log');
    if (statusCode === 429 || statusCode === 503) reply.header('retry-after', 1);
    if (statusCode === 401) reply.header('www-authenticate', 'Bearer');
    return reply.code(statusCode).send({ statusCode, error: STATUS_CODES[statusCode], message });
  });

  // Every body is JSON, whatever `curl -d` calls it.
  app.removeAllContentTypeParsers();
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.addContentTypeParser('*', { parseAs: 'string' }, (request, body: string, done) =>
    body === '' ? done(null, {}) : void parseJson(request, body, done),
  );

  app.addHook('preValidation', (request, _reply, done) => {
    if (request.method === 'POST') request.body ??= {};
    done();
  });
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

  const inquiries = new Inquiries(context.backbone.log, context.inquiryThread!);
  app.addHook('onClose', () => inquiries.close());
  const ask = asker(gateway, inquiries);
  const { config = {} } = context;
  const access = new Access(config);
  // Each set of routes gets a scope of its own, since some read their bodies in their own way.
  const api: ((scope: FastifyInstance) => void)[] = [
    accessRoutes,
    (scope) => subscriptionRoutes(scope, gateway, config),
    ...[
      eventRoutes,
      stateRoutes,
      alertRoutes,
      streamRoutes,
      historyRoutes,
      gridRoutes,
      mapRoutes,
      studyRoutes,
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

function quieter({ logger }: ServiceContext): string {
  return logger.level === 'info' ? 'warn' : logger.level;
}
