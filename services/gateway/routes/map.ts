import type { FastifyInstance } from 'fastify';
import type { Ask } from '../asker.js';
import type { Gateway } from '../gateway.js';

export function mapRoutes(app: FastifyInstance, gateway: Gateway, ask: Ask): void {
  void [app, gateway, ask];
}
