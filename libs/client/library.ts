export { Client } from './client.js';
export { RequestError } from './errors.js';
export type { StreamOptions } from './stream.js';
