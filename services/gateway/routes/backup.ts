import { Type } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import { messageOf } from '../../../libs/grid/errors.js';
import { backUp } from '../../../libs/history/backup/backup.js';
import type { ServiceContext } from '../../../libs/runtime/context.js';
import type { Gateway } from '../gateway.js';
import { errorResponses } from '../http-error.js';

export function backupRoutes(
  app: FastifyInstance,
  gateway: Gateway,
  { storage, logger }: ServiceContext,
): void {
  app.get(
    '/backup',
    {
      config: { role: 'operator' },
      exposeHeadRoute: false,
      schema: {
        summary: 'The log and the checkpoints, for `gridwarden restore`',
        response: { 200: Type.String({ description: 'A gzipped file' }), ...errorResponses },
      },
    },
    async (_request, reply) => {
      const lines = backUp(storage, (await gateway.view()).summary.seq);
      // A fault before the first line can still be answered with its cause.
      const header = await lines.next();
      async function* text() {
        yield `${JSON.stringify(header.value)}\n`;
        for await (const line of lines) yield `${JSON.stringify(line)}\n`;
      }
      const body = pipeline(text, createGzip({ level: 1 }), (error) => {
        void lines.return(undefined);
        if (error) logger.warn({ reason: messageOf(error) }, 'a backup broke off');
      });
      return reply.type('application/gzip').send(body);
    },
  );
}
