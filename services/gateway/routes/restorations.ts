import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import {
  RESTORATION_SOURCE,
  restorationSchema,
  type Advice,
  type Restoration,
} from '../../../libs/alerts/advice.js';
import type { Gateway } from '../gateway.js';
import { errorResponses } from '../http-error.js';

export function restorationRoutes(app: FastifyInstance, gateway: Gateway): void {
  app.get(
    '/restorations',
    {
      schema: {
        summary:
          'Switching steps, checked by the power flow, for the largest standing supply losses',
        response: {
          200: Type.Object({ restorations: Type.Array(restorationSchema) }),
          ...errorResponses,
        },
      },
    },
    async (): Promise<{ restorations: Restoration[] }> => {
      const view = await gateway.view();
      const restorations = view.standingAlerts().flatMap(({ alert }) => {
        const status = view.sources.get(RESTORATION_SOURCE + alert.id)?.status;
        const advice = status?.advice as Advice | undefined;
        // Earlier advice was for the loss as it then stood.
        return advice && advice.seq >= alert.seq ? { alert: alert.id, advice } : [];
      });
      return { restorations };
    },
  );
}
