import type { FastifyInstance } from 'fastify';
import { readFile } from 'node:fs/promises';

/** Where the build puts the bundle. */
const FOLDER = new URL('../../dashboard/', import.meta.url);

const FILES = {
  'index.html': 'text/html',
  'main.js': 'text/javascript',
  'main.css': 'text/css',
  'layout-thread.js': 'text/javascript',
  'icon.svg': 'image/svg+xml',
};

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    ...['script', 'style', 'img', 'connect', 'worker'].map((what) => `${what}-src 'self'`),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-cache',
};

/** The page and its files. They hold no data, so they need no token. */
export function dashboardRoutes(app: FastifyInstance): void {
  for (const [name, type] of Object.entries(FILES)) {
    const url = name === 'index.html' ? '/' : `/dashboard/${name}`;
    app.get(url, { schema: { hide: true } }, async (_request, reply) => {
      const content = await readFile(new URL(name, FOLDER));
      return reply.headers(HEADERS).type(`${type}; charset=utf-8`).send(content);
    });
  }
}
