import type { FastifyInstance } from 'fastify';
import { version } from '../../../libs/model/version.js';

/** The page and its files. They hold no data, so they need no token. */
export function dashboardRoutes(app: FastifyInstance): void {
  app.get('/', { schema: { hide: true } }, () => ({ name: 'gridwarden', version }));
}
