import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { errorResponses } from '../http-error.js';

export function accessRoutes(app: FastifyInstance): void {
  app.get(
    '/access',
    {
      config: { role: 'any' },
      schema: {
        summary: "The role and name of the caller's token",
        response: {
          200: Type.Object({ role: Type.String(), name: Type.Optional(Type.String()) }),
          ...errorResponses,
        },
      },
    },
    ({ caller }) => caller,
  );
}
