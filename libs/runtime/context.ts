import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Config } from './config.js';
import type { Storage } from '../log/ports.js';
import type { RunOptions, Running } from './runner.js';
import type { Trouble } from './troubles.js';

/** What the command line hands to each service. */
export interface ServiceContext extends RunOptions {
  storage: Storage;
  logger: Logger;
  metrics: Registry;
  config?: Config;
  /** For the gateway: the entry of the thread that answers what-if and look-back queries. */
  queryThread?: URL;
  /** For the alerter, whose lease makes sure that one process takes the snapshots. */
  startSnapshots?: () => Running & { troubles(): Trouble[] };
}
