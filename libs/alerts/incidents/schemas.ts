// What an operator works with during a shift: outages, incidents, the journal and notes.
import { Type, type Static } from '@sinclair/typebox';
import { limits } from '../../grid/limits.js';
import { count, oneOf } from '../../grid/schema-parts.js';
import { alertSchema } from '../schemas.js';

const text = (description?: string) => Type.Optional(Type.String({ description }));
const number = (description: string) => Type.Optional(Type.Number({ description }));
const nullable = (description: string) => Type.Union([Type.String(), Type.Null()], { description });

export const outageSchema = Type.Object({
  kind: oneOf(['bus', 'line', 'generator', 'load']),
  id: Type.String(),
  since: nullable('Null if it was out in the loaded grid, or its event is no longer kept'),
  cause: nullable("The producer's words, and the switches that opened"),
  reason: text("The producer's words alone"),
  seq: Type.Optional(count('The event that took it out')),
  title: Type.String({ description: 'The element by name' }),
  place: text(),
  mw: number('The output of a generator, or the demand of a load'),
  switches: Type.Optional(Type.Array(Type.String(), { description: 'Those that opened' })),
});
export type OutageRow = Static<typeof outageSchema>;

export const outagesSchema = Type.Object({ seq: count(), outages: Type.Array(outageSchema) });
export type Outages = Static<typeof outagesSchema>;

export const originsSchema = Type.Composite([
  outagesSchema,
  Type.Object({
    follows: Type.Record(Type.String(), Type.Integer(), {
      description: 'By id, for the alerts of studies: the seq of the nearest outage before them',
    }),
    opened: Type.Optional(
      Type.Array(Type.String(), {
        description:
          'What else events have opened and not closed again, such as a tie or a coupler',
      }),
    ),
  }),
]);
export type Origins = Static<typeof originsSchema>;

const subjectSchema = Type.Object({
  alerts: Type.Array(Type.String(), { description: 'Its listed occurrences, newest first' }),
  chatter: Type.Boolean(),
});

export const incidentSchema = Type.Object({
  id: Type.String(),
  title: Type.String(),
  state: oneOf(
    ['present', 'risk', 'outage', 'cleared'],
    'present: happening now; risk: only after a further outage; outage: out, with no alarm',
  ),
  severity: alertSchema.properties.severity,
  figure: Type.String({ description: 'That of its worst standing member' }),
  time: text('When it began'),
  seq: count('The event at which it began; 0 if that is not known'),
  unservedMw: Type.Number(),
  strandedMw: Type.Number({ description: 'Generation that is cut off from load' }),
  trippedMw: Type.Number({ description: 'Output of its generators that are out' }),
  outages: Type.Array(Type.String(), { description: 'Those in force, such as line:7' }),
  subjects: Type.Array(subjectSchema, { description: 'Worst first' }),
  standing: count(),
  unacknowledged: count(),
  chatter: count('The occurrences of the subject that chatters most; 0 if none does'),
});
export type Incident = Static<typeof incidentSchema>;

export const incidentsSchema = Type.Object({
  seq: count(),
  incidents: Type.Array(incidentSchema, { description: 'The most urgent first' }),
  shelved: Type.Array(Type.String(), { description: 'The alerts that are in no incident' }),
});
export type Incidents = Static<typeof incidentsSchema>;

export const JOURNAL_TYPES = ['event', 'acknowledgement', 'shelf', 'override', 'note'] as const;

export const journalOptionsSchema = Type.Object({
  type: Type.Optional(Type.Array(oneOf([...JOURNAL_TYPES]))),
  text: Type.Optional(Type.String({ maxLength: limits.textChars, description: 'In the words' })),
  seq: Type.Optional(count('Up to this event')),
  before: Type.Optional(count('Entries before this step: pass the last one of a page')),
  limit: Type.Optional(
    Type.Integer({ minimum: 1, maximum: limits.journalPage, description: '100 if absent' }),
  ),
});
export type JournalOptions = Static<typeof journalOptionsSchema>;

export const journalRowSchema = Type.Object({
  step: count('Its place among all records, events and others'),
  seq: count('Of the event, or of the last event before it'),
  time: Type.String(),
  type: oneOf([...JOURNAL_TYPES]),
  text: Type.String(),
  by: text(),
  element: text('The first that it concerns, such as line:7'),
});
export type JournalRow = Static<typeof journalRowSchema>;

export const journalSchema = Type.Object({
  entries: Type.Array(journalRowSchema, { description: 'Newest first' }),
  more: Type.Boolean({ description: 'Whether older entries match, too' }),
});
export type JournalPage = Static<typeof journalSchema>;

export const noteSchema = Type.Object({
  id: Type.String(),
  element: Type.String({ description: 'Such as line:7' }),
  text: Type.String(),
  time: Type.String(),
  by: text(),
});
export type Note = Static<typeof noteSchema>;

export const flowPointSchema = Type.Object({
  seq: count(),
  timeMs: Type.Number(),
  maxLoading: number('Absent while an island has no solution, or if nothing is rated'),
  minVm: number('Absent while an island has no solution'),
  maxVm: number('Absent while an island has no solution'),
});
export type FlowPoint = Static<typeof flowPointSchema>;
