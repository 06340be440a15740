// Import the types with `import type`: TypeBox loads slowly.
import { Type, type Static } from '@sinclair/typebox';

const ids = (description: string) => Type.Array(Type.String(), { description });

export const faultsOptionsSchema = Type.Object(
  {
    breakerFailure: Type.Optional(
      Type.Boolean({ description: 'Also clear each fault with each of its breakers failing' }),
    ),
  },
  { additionalProperties: false },
);
export type FaultsOptions = Static<typeof faultsOptionsSchema>;

const clearing = {
  breakers: ids('The breakers that open'),
  branchesOut: ids('The lines and transformers inside the zone'),
  lostMw: Type.Number({ description: 'The rise in unserved load' }),
  lostLoads: ids('The loads that lose supply'),
  lostBusLoads: Type.Optional(ids('The buses whose own load, which has no id, loses supply')),
};

export const faultsResultSchema = Type.Object({
  faults: Type.Array(
    Type.Object({
      busbar: Type.Optional(Type.String({ description: 'A busbar section or a plain bus' })),
      line: Type.Optional(Type.String()),
      ...clearing,
      breakerFailures: Type.Optional(
        Type.Array(
          Type.Object({ breaker: Type.String({ description: 'It fails to open' }), ...clearing }),
        ),
      ),
    }),
    { description: 'Busbars, then live lines, then detached ones, each in file order' },
  ),
  assumption: Type.Optional(
    Type.String({ description: 'Only if the grid has no switches: what stands in for them' }),
  ),
});
export type FaultsResult = Static<typeof faultsResultSchema>;
