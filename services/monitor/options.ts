import { pino, type Logger } from 'pino';
import { resolveThresholds, type Thresholds } from '../../libs/alerts/thresholds.js';
import { DEFAULT_HOST } from '../../libs/client/address.js';
import { InputError, quote } from '../../libs/grid/errors.js';
import type { Grid } from '../../libs/grid/grid.js';
import { checkPartitions, type PipelineOptions } from '../../libs/history/replay/pipeline.js';
import { retainedMs } from '../../libs/log/snapshots/retention.js';
import { checkConfig, type Config } from '../../libs/runtime/config.js';
import { checkTls, type Tls } from '../../libs/runtime/tls.js';
import type { CompositionOptions } from './composition.js';
import {
  checkFeedSettings,
  type FeedSettings,
} from '../../libs/stages/router/telemetry/settings.js';
import type { LiveList } from '../../libs/studies/security/live/list.js';

export interface StartOptions extends PipelineOptions, FeedSettings {
  /** The folder of the log and checkpoints. Without it or a cluster, they are kept in memory. */
  data?: string;
  /** Loaded into a new log; an old one must have begun with the same grid. */
  grid?: Grid;
  /** Replaces the user's contingencies in the live security rounds. */
  list?: LiveList;
  host?: string;
  /** 0 takes any free port. */
  port?: number;
  /** With it, the port speaks HTTPS only. */
  tls?: Tls;
  /** Tokens, host names and the allow-list of webhooks. */
  config?: Config;
  /** Silent if absent. */
  logger?: Logger;
  /** The least time between two checkpoints of a stage. */
  checkpointMs?: number;
  /** How long history is kept, such as `90d`; for ever if absent. */
  retain?: string;
  /** The events between two snapshots, if not 10,000. */
  snapshotEvents?: number;
}

/** Checks the options that do not depend on the storage, and fills in their defaults. */
export function resolveOptions(
  options: StartOptions,
): Omit<CompositionOptions, 'role'> & { thresholds: Thresholds } & FeedSettings {
  const { host, port, partitions, checkpointMs, retain, snapshotEvents } = options;
  const thresholds = resolveThresholds(options.thresholds);
  if (partitions !== undefined) checkPartitions(partitions);
  if (host !== undefined && port === undefined) {
    throw new InputError(`the host ${quote(host)} needs a port; 0 takes any free one`);
  }
  if (options.tls && port === undefined)
    throw new InputError('tls needs a port; 0 takes any free one');
  if (snapshotEvents !== undefined && !(snapshotEvents >= 1))
    throw new InputError(`snapshotEvents must be at least 1, not ${quote(snapshotEvents)}`);
  const tls = options.tls && checkTls(options.tls);
  return {
    address: port === undefined ? undefined : { host: host ?? DEFAULT_HOST, port, tls },
    config: checkConfig(options.config ?? {}),
    logger: options.logger ?? pino({ enabled: false }),
    checkpointMs,
    retainMs: retain === undefined ? undefined : retainedMs(retain),
    snapshotEvents,
    thresholds,
    ...checkFeedSettings(options),
  };
}
