// What the dashboard asks of a gateway.
import { Type, type Static } from '@sinclair/typebox';
import { limits } from '../../grid/limits.js';
import { count, oneOf } from '../../grid/schema-parts.js';
import { substationSchema } from '../../topology/diagram/schemas.js';
import { ELEMENT_KEY, SUPPOSED_KEY } from './element-keys.js';

const list = (pattern: string, description: string) =>
  Type.Optional(
    Type.Array(Type.String({ pattern }), { maxItems: limits.mapElements, description }),
  );

const kind = oneOf(['bus', 'line', 'generator', 'load', 'switch']);
const change = list(
  SUPPOSED_KEY.source,
  'Suppose these, such as line.outage:7, switch.restore:B2 or generator.mw=120:G1',
);
const focus = list(
  ELEMENT_KEY.source,
  'On a large grid, also draw what is around these, such as bus:4',
);

export const mapOptionsSchema = Type.Object({
  since: Type.Optional(
    Type.String({ description: 'The version of the map that the client holds' }),
  ),
  focus,
  change,
});
export type MapOptions = Static<typeof mapOptionsSchema>;

export const mapStudyOptionsSchema = Type.Object({
  study: oneOf(['report', 'powerflow']),
  focus,
  change,
});
export type MapStudyOptions = Static<typeof mapStudyOptionsSchema>;

const state = Type.Optional(
  oneOf(
    ['out', 'open', 'closed', 'dark', 'cut-off'],
    'Absent if in service as normal. open: normally out; closed: in, but normally out',
  ),
);

const busSchema = Type.Object({
  id: Type.String(),
  name: Type.Optional(Type.String()),
  x: Type.Optional(Type.Number({ description: 'Mercator, from lat and lon, or as given' })),
  y: Type.Optional(Type.Number()),
  kv: Type.Optional(Type.Number()),
  source: Type.Optional(oneOf(['running', 'out'], 'It has generators; out if any has an outage')),
  loadOut: Type.Optional(Type.Boolean({ description: 'One of its loads has an outage' })),
  state,
  island: Type.Optional(Type.String({ description: 'Its first bus; absent in the largest one' })),
  buses: Type.Optional(
    Type.Array(Type.String(), {
      description: 'Only if the row is a whole substation, in the worst state of these buses',
    }),
  ),
  lines: Type.Optional(Type.Array(Type.String(), { description: 'Those inside the substation' })),
  linesOut: Type.Optional(count('Outages among those')),
  switched: Type.Optional(Type.Boolean({ description: 'A switch is out of its normal state' })),
});
export type MapBus = Static<typeof busSchema>;

const lineSchema = Type.Object({
  id: Type.String(),
  name: Type.Optional(Type.String()),
  from: Type.String(),
  to: Type.String(),
  state,
});
export type MapLine = Static<typeof lineSchema>;

export const mapSchema = Type.Object({
  seq: count(),
  name: Type.Optional(Type.String()),
  version: Type.String({ description: 'Pass as `since`' }),
  reset: Type.Boolean({ description: 'True if this is everything, and not the changes since' }),
  partial: Type.Boolean({ description: 'True if the grid is too large to be drawn whole' }),
  omitted: count('Elements out of their normal state that found no room'),
  buses: Type.Array(busSchema, { description: 'New or changed' }),
  lines: Type.Array(lineSchema),
  busesGone: Type.Array(Type.String()),
  linesGone: Type.Array(Type.String()),
});
export type MapUpdate = Static<typeof mapSchema>;

export const searchOptionsSchema = Type.Object({
  text: Type.String({ minLength: 1, maxLength: limits.textChars, description: 'In an id or name' }),
});
export type SearchOptions = Static<typeof searchOptionsSchema>;

export const namesOptionsSchema = Type.Object({
  elements: list(ELEMENT_KEY.source, 'Such as line:7; unknown ones are passed over'),
});
export type NamesOptions = Static<typeof namesOptionsSchema>;

const namedSchema = Type.Object({
  kind,
  id: Type.String(),
  name: Type.Optional(Type.String()),
  buses: Type.Array(Type.String(), { description: 'Those that it hangs on' }),
  title: Type.Optional(Type.String({ description: 'In a substation: such as "breaker B2"' })),
  place: Type.Optional(Type.String({ description: 'Such as "Ashby 400 kV"' })),
  substation: Type.Optional(
    Type.String({
      description: 'Where a whole substation matches: its name, with its leading bus',
    }),
  ),
  inService: Type.Boolean(),
  normallyInService: Type.Boolean(),
});
export type Named = Static<typeof namedSchema>;

export const searchSchema = Type.Object({
  matches: Type.Array(namedSchema, { description: 'The best few' }),
});
export type Matches = Static<typeof searchSchema>;

export const elementOptionsSchema = Type.Object({
  element: Type.String({ pattern: ELEMENT_KEY.source, description: 'Such as line:7' }),
  change,
});
export type ElementOptions = Static<typeof elementOptionsSchema>;

export const substationOptionsSchema = Type.Object({
  element: Type.String({
    pattern: ELEMENT_KEY.source,
    description: 'Anything in the substation, such as bus:4; a line stands for its from end',
  }),
  change,
});
export type SubstationOptions = Static<typeof substationOptionsSchema>;

export const substationStateSchema = Type.Composite([
  Type.Object({
    seq: count(),
    flows: oneOf(
      ['solved', 'no-solution', 'unenergised', 'not-monitored'],
      'What became of the power flow, which is that of the live model',
    ),
    reason: Type.Optional(Type.String({ description: 'Why flows are not monitored' })),
  }),
  substationSchema,
]);
export type SubstationState = Static<typeof substationStateSchema>;

const entrySchema = Type.Object({
  seq: count(),
  time: Type.String(),
  action: Type.String(),
  cause: Type.Optional(Type.String()),
});
export type JournalEntry = Static<typeof entrySchema>;

export const elementSchema = Type.Composite([
  namedSchema,
  Type.Object({
    attributes: Type.Record(Type.String(), Type.Unknown()),
    leadBus: Type.Optional(
      Type.String({ description: 'The id of its substation on a map of those' }),
    ),
    state,
    switchedOff: Type.Optional(
      oneOf(
        ['now', 'normally'],
        'Equipment that is in service, but that open switches part from its busbar',
      ),
    ),
    attached: Type.Array(namedSchema, { description: 'Of a bus: its first generators and lines' }),
    supply: Type.Optional(
      Type.Object(
        { buses: Type.Array(Type.String()), lines: Type.Array(Type.String()) },
        { description: 'Of a bus: the way to the nearest generator; empty if there is none' },
      ),
    ),
    history: Type.Array(entrySchema, { description: 'Its last changes, newest first' }),
  }),
]);
export type ElementDetails = Static<typeof elementSchema>;

export const trendOptionsSchema = Type.Object({
  minutes: Type.Optional(
    Type.Number({ exclusiveMinimum: 0, description: 'Before the newest event; all if absent' }),
  ),
});
export type TrendOptions = Static<typeof trendOptionsSchema>;

const pointSchema = Type.Object({
  seq: count(),
  timeMs: Type.Number(),
  connectivityLoss: Type.Number(),
  unservedMw: Type.Number(),
});
export type TrendPoint = Static<typeof pointSchema>;

export const trendSchema = Type.Object({
  points: Type.Array(pointSchema, { description: 'Thinned so that peaks and ends are kept' }),
});
export type Trend = Static<typeof trendSchema>;
