import { Type, type Static } from '@sinclair/typebox';
import type { ElementKind } from '../../grid/attributes.js';
import { limits } from '../../grid/limits.js';
import { count, oneOf } from '../../grid/schema-parts.js';

export const qualities = ['good', 'suspect', 'invalid', 'test'] as const;

/** A stored point has its place in this list, so it may only grow at the end. */
export const doubtReasons = [
  'suspect',
  'invalid',
  'test',
  'in-transit',
  'bad-value',
  'silent',
  'overridden',
] as const;
export type DoubtReason = (typeof doubtReasons)[number];

/** One value of a scan. */
export interface Reading {
  point: string | number;
  value: number | string | boolean;
  quality?: (typeof qualities)[number];
  time?: string;
}

/** A row of a point map. */
export interface Point {
  point: string;
  kind: ElementKind;
  element: string;
  /** `status`, or a numeric attribute. */
  quantity: string;
  scale?: number;
  offset?: number;
  /** In the attribute's unit: a value this near to the one in force changes nothing. */
  deadband?: number;
  /** The values by which a status point says so. */
  open?: string;
  closed?: string;
  /** Without a value for this long, it is silent. */
  silenceSeconds?: number;
}

/** A point that has no good, current value, and what it bears on. */
export interface Doubt extends Pick<Point, 'point' | 'kind' | 'element' | 'quantity'> {
  reason: DoubtReason;
  since: string;
  buses: string[];
}

/** A doubt that has begun or changed, or the name of a point that is no longer doubtful. */
export type DoubtNews = Doubt | string;

export const valueSchema = Type.Union(
  [Type.Number(), Type.Literal('open'), Type.Literal('closed')],
  {
    description: "In the attribute's own unit, or a status",
  },
);
export type PointValue = Static<typeof valueSchema>;

export const pointsQuerySchema = Type.Object({
  point: Type.Optional(Type.String()),
  kind: Type.Optional(oneOf(['bus', 'line', 'generator', 'load', 'switch'])),
  element: Type.Optional(Type.String()),
  doubtful: Type.Optional(Type.Boolean({ description: 'Only the doubtful and the overridden' })),
  limit: Type.Optional(Type.Integer({ minimum: 0, maximum: limits.listedPoints, default: 100 })),
});
export type PointsQuery = Static<typeof pointsQuerySchema>;

const overrideSchema = Type.Object({
  value: valueSchema,
  time: Type.String(),
  by: Type.Optional(Type.String()),
  reason: Type.Optional(Type.String()),
});
export type Override = Static<typeof overrideSchema>;

export const pointsSchema = Type.Object({
  seq: count(),
  pointCount: count(),
  doubtfulCount: count('Overridden points included'),
  overriddenCount: count(),
  lastScan: Type.Optional(Type.String({ description: 'When it arrived' })),
  silent: Type.Boolean({ description: 'Whether the whole feed is' }),
  counts: Type.Object({
    scans: count(),
    values: count(),
    unknownPoints: count('Values of points that are not in the map'),
    badValues: count('Values that could not be used'),
    lateValues: count('Values older than the one in force'),
  }),
  matched: count('How many points the query matches, listed or not'),
  points: Type.Array(
    Type.Object({
      point: Type.String(),
      kind: Type.String(),
      element: Type.String(),
      quantity: Type.String(),
      value: Type.Optional(valueSchema),
      reported: Type.Optional(valueSchema),
      heard: Type.Optional(Type.String({ description: 'When the feed last sent a value' })),
      doubt: Type.Optional(oneOf([...doubtReasons])),
      since: Type.Optional(Type.String({ description: 'When that doubt began' })),
      override: Type.Optional(overrideSchema),
    }),
  ),
});
export type Points = Static<typeof pointsSchema>;

export const pointMapSchema = Type.Object({
  fingerprint: Type.String(),
  pointCount: count(),
  unmatchedCount: count('Points whose element is not in the grid'),
  unmatched: Type.Array(Type.String(), { description: 'The first of them' }),
});
export type PointMapReport = Static<typeof pointMapSchema>;

export const rejectionsSchema = Type.Object({
  rejections: Type.Array(
    Type.Object({
      time: Type.String({ description: 'When it arrived' }),
      reason: Type.String(),
      text: Type.String({ description: 'The event, or the values of a scan; cut short if long' }),
    }),
    { description: 'Newest first' },
  ),
});
export type Rejection = Static<typeof rejectionsSchema>['rejections'][number];
