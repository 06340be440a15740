import { randomUUID } from 'node:crypto';
import { checkPoints } from '../../../events/telemetry/points.js';
import type { Point } from '../../../events/telemetry/schemas.js';
import { InputError, quote } from '../../../grid/errors.js';
import type { Control } from '../../messages.js';
import { fingerprintOfPoints, pointMessages } from './point-map.js';

export interface FeedSettings {
  /** The point map. Without one, that of the log stays in force. */
  points?: Point[];
  /** Seconds of silence that raise a `monitor` alert; 0 for never. With a point map, 60 if absent. */
  feedSilence?: number;
}

export function checkFeedSettings({ points, feedSilence }: FeedSettings): FeedSettings {
  if (feedSilence !== undefined && !(Number.isFinite(feedSilence) && feedSilence >= 0))
    throw new InputError(`feedSilence must be a number of seconds, not ${quote(feedSilence)}`);
  return { points: points && checkPoints(points), feedSilence };
}

/** Nothing, if the map in force has this fingerprint. */
export function pointControls({ points }: FeedSettings, inForce?: string): Control[] {
  if (points === undefined || fingerprintOfPoints(points) === inForce) return [];
  return pointMessages(points, randomUUID());
}
