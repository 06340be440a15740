import { createRequire } from 'node:module';

const manifest = createRequire(import.meta.url)('gridwarden/package.json') as { version: string };

export const { version } = manifest;
