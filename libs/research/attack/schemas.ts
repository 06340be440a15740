import { Type, type Static } from '@sinclair/typebox';
import { limits } from '../../grid/limits.js';
import { oneOf } from '../../grid/schema-parts.js';
import { LARGEST_SEED } from '../../graph/random/random.js';
import { byLevel, DEFAULT_TOP, strategies } from './strategies.js';

const strategy = oneOf(strategies);
const share = (description?: string) => Type.Number({ minimum: 0, maximum: 1, description });
const whole = (description: string, minimum: number, maximum?: number) =>
  Type.Integer({ description, minimum, ...(maximum !== undefined && { maximum }) });

export const attackOptionsSchema = Type.Object(
  {
    strategy,
    seed: Type.Optional(whole('Of the random order; 1 by default', 0, LARGEST_SEED)),
    runs: Type.Optional(whole('Random orders to average; 1 by default', 1, limits.attackRuns)),
    top: Type.Optional(whole(`Steps to list; ${DEFAULT_TOP} by default`, 0)),
    countSelf: Type.Optional(Type.Boolean({ description: 'Count n² for an island, not n(n−1)' })),
    stopAfter: Type.Optional(whole('Stop after this many removals', 1)),
    stopAtLoss: Type.Optional(share('Stop once this share of connectivity is lost')),
  },
  { additionalProperties: false },
);
export type AttackOptions = Static<typeof attackOptionsSchema>;

const spread = Type.Object({ min: share(), max: share(), deviation: Type.Number() });

export const attackResultSchema = Type.Object({
  strategy,
  buses: whole('In service before the attack', 0),
  removed: whole('Steps in the whole attack, listed or not', 0),
  initialLoss: share('Of the normal connectivity, lost before the attack'),
  steps: Type.Array(Type.Object({ bus: Type.String(), loss: share() }), {
    description: 'The first removals, each with the loss so far; of the first run, if several',
  }),
  removedFor: Type.Object(
    byLevel(() => Type.Union([share(), Type.Null()])),
    { description: 'The share of buses removed to reach each loss, or null; the mean over runs' },
  ),
  curve: Type.Array(Type.Object({ removed: share(), loss: share() }), {
    description: 'The loss at about 200 shares of buses removed; the mean over runs',
  }),
  runs: whole('Orders tried', 1),
  spread: Type.Optional(
    Type.Object(
      byLevel(() => Type.Union([spread, Type.Null()])),
      { description: 'Of removedFor over several runs; deviation is the sample standard one' },
    ),
  ),
});
export type AttackResult = Static<typeof attackResultSchema>;
