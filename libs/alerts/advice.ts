// The remedies that an alert carries.
import { Type, type Static, type TArray, type TUnsafe } from '@sinclair/typebox';
import type { ElementEvent } from '../events/events.js';
import { count } from '../grid/schema-parts.js';

const number = (description: string) => Type.Number({ description });
const solved = (description: string) => Type.Union([Type.Number(), Type.Null()], { description });

export const eventsSchema = (description: string): TArray<TUnsafe<ElementEvent>> =>
  Type.Array(Type.Unsafe<ElementEvent>({ type: 'object', additionalProperties: true }), {
    description,
  });

export const adviceSchema = Type.Object(
  {
    seq: count('The state that it holds for'),
    contingency: eventsSchema('Of a risk: its worst contingency, after which the remedies apply'),
    remedies: Type.Array(
      Type.Object({
        description: Type.String(),
        events: eventsSchema('In the order of the steps'),
        cures: Type.Boolean({ description: 'It ends the violation, or restores all the load' }),
        maxLoading: solved('In its region afterwards'),
        minVm: solved('In its region afterwards'),
        newViolations: count('Those that it makes or worsens'),
        lostMw: number('Load that it sheds'),
        restoredMw: Type.Optional(number('Load that it brings back')),
        interruptedMw: Type.Optional(number('Load that is dark between its steps, and only then')),
      }),
      { description: 'The best first; empty if none was found' },
    ),
    cutShort: Type.Boolean({ description: 'A limit ended the search' }),
    reason: Type.Optional(Type.String({ description: 'Why there could be no search' })),
  },
  { description: 'Remedies that the power flow confirms. They follow the alert' },
);
export type Advice = Static<typeof adviceSchema>;

/**
 * With a supply loss's id, the source whose status is its advice. That is no update of the alert,
 * since per-event alerts must follow from the events alone.
 */
export const RESTORATION_SOURCE = 'restoration/';

export const restorationSchema = Type.Object({
  alert: Type.String({ description: 'The id of the supply-loss alert' }),
  advice: adviceSchema,
});
export type Restoration = Static<typeof restorationSchema>;
