// One substation as it stands: what a one-line diagram is drawn from.
import { Type, type Static } from '@sinclair/typebox';
import { oneOf } from '../../grid/schema-parts.js';

const figure = (description: string) => Type.Optional(Type.Number({ description }));
const named = { id: Type.String(), name: Type.Optional(Type.String()) };

const nodeSchema = Type.Object({
  ...named,
  level: Type.Integer({ description: 'Its place in `levels`' }),
  busbar: Type.Boolean({ description: 'A busbar section or a plain bus' }),
  inService: Type.Boolean(),
  energised: Type.Union([Type.Boolean(), Type.Null()], {
    description: 'Null where the grid has no generators',
  }),
  vm: figure('Of a busbar, per unit'),
});
export type SubstationNode = Static<typeof nodeSchema>;

const switchSchema = Type.Object({
  ...named,
  type: oneOf(['breaker', 'disconnector', 'load-break']),
  from: Type.String(),
  to: Type.String(),
  closed: Type.Boolean(),
  normallyClosed: Type.Boolean(),
});
export type SubstationSwitch = Static<typeof switchSchema>;

const terminalSchema = Type.Object({
  node: Type.String(),
  element: Type.Optional(Type.String({ description: 'Such as line:7; a winding has its own' })),
  end: Type.Optional(oneOf(['from', 'to'], 'Of that line')),
  inService: Type.Boolean({ description: 'By its own status, whatever the switches' }),
  normallyInService: Type.Boolean(),
  mw: figure('From the node into the equipment'),
  mvar: figure('From the node into the equipment'),
  loading: figure('As a share of its limit'),
});
export type Terminal = Static<typeof terminalSchema>;

const equipmentSchema = Type.Object({
  ...named,
  type: oneOf(
    ['line', 'transformer', 'series', 'generator', 'injection', 'load', 'shunt', 'dc-link'],
    'series: a line with both ends here. injection: a boundary, converter or compensator',
  ),
  terminals: Type.Array(terminalSchema, { description: 'Those here, the highest voltage first' }),
  to: Type.Optional(
    Type.Object(
      { bus: Type.String(), name: Type.String() },
      { description: 'Where a line or a DC link goes' },
    ),
  ),
});
export type Equipment = Static<typeof equipmentSchema>;

export const substationSchema = Type.Object({
  id: Type.String({ description: 'Its `substationId`, or else the id of its first bus' }),
  name: Type.String(),
  levels: Type.Array(
    Type.Object({ name: Type.Optional(Type.String()), kv: Type.Optional(Type.Number()) }),
    { description: 'Voltage levels, the highest first' },
  ),
  nodes: Type.Array(nodeSchema),
  switches: Type.Array(switchSchema),
  equipment: Type.Array(equipmentSchema),
});
export type Substation = Static<typeof substationSchema>;
