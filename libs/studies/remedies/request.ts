// Checks what is asked, and turns it into changes of the grid.
import { checkAgainstGrid, meaningOf } from '../../events/admission.js';
import { parseEvent } from '../../events/events.js';
import { NONE } from '../../graph/arrays/lists.js';
import { elementKinds, type ElementKind } from '../../grid/attributes.js';
import { equipmentBehind } from '../../grid/cell.js';
import type { Change } from '../../grid/change.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { remedyLimits } from '../../grid/limits/remedies.js';
import { checkChoice, checkFields, checkWhole, refuse } from '../../grid/options.js';
import { requireElectricalData, requireSlack } from '../../powerflow/requests.js';
import { zoneMembers } from '../faults/zone-members.js';
import { Zones } from '../faults/zones.js';
import { Scope } from '../islanding/scope.js';
import { OUTAGE_KINDS } from '../security/outage.js';
import { SECURITY_FIELDS, settingsOf, type SecuritySettings } from '../security/settings.js';
import { keyOf, switched, type Action } from './action.js';
import { SEARCHES } from './kinds.js';
import type { RemediesOptions } from './schemas.js';

const FIELDS = [
  ...OUTAGE_KINDS,
  'fault',
  ...SECURITY_FIELDS.filter((name) => name !== 'include' && name !== 'contingencies'),
  ...['actions', 'forbid', 'search', 'budget', 'steps', 'top'],
];

export interface Request {
  settings: SecuritySettings;
  contingency: Change[];
  /** The keys of the breakers that clear its fault, and the ids of the nodes at the fault. */
  tripped: Set<string>;
  faulted: string[];
  actions: Action[];
  /** Keys. The contingency's own elements are among them. */
  forbidden: Set<string>;
}

function listOf<T>(name: string, given: T[] | undefined, most = Infinity): T[] {
  if (given !== undefined && !Array.isArray(given)) refuse(name, 'a list', given);
  if (given && given.length > most) throw new InputError(`${name} holds over ${most} entries`);
  return given ?? [];
}

/** An alias or a three-winding transformer stands for what it does in an event. */
function outagesOf(grid: Grid, what: string, kind: ElementKind, id: unknown): Change[] {
  if (typeof id !== 'string' && typeof id !== 'number') refuse(`${what}: a ${kind}`, 'an id', id);
  const changes = meaningOf(grid, { kind, action: 'outage', id: String(id) });
  if (changes.every((one) => grid.table(one.kind).find(one.id) !== NONE)) return changes;
  throw new InputError(`${what}: unknown ${kind} ${quote(id)}`);
}

function readKey<T extends string>(name: string, key: unknown, kinds: readonly T[]): [T, string] {
  const kind = kinds.find((one) => typeof key === 'string' && key.startsWith(`${one}:`));
  if (kind) return [kind, (key as string).slice(kind.length + 1)];
  return refuse(name, `written ${kinds.map((one) => `${one}:ID`).join(' or ')}`, key);
}

/** The breakers open and the faulted element goes out. The rest of its zone is merely dark. */
function readFault(grid: Grid, key: string | undefined) {
  if (key === undefined) return { changes: [], tripped: [], faulted: [], zone: [] };
  const [kind, id] = readKey('fault', key, ['line', 'busbar']);
  const table = kind === 'line' ? grid.lines : grid.buses;
  const slot = table.resolve(id);
  if (slot === NONE) throw new InputError(`fault: unknown ${kind} ${quote(id)}`);
  const zones = new Zones(Scope.whole(grid));
  const fault = [...zones.faults()].find((one) => one.kind === kind && one.slot === slot);
  if (!fault) throw new InputError(`fault: ${quote(id)} is no live ${kind}`);
  const members = zoneMembers(zones);
  const [nodes, lines] = [members.nodes[fault.zone], members.lines[fault.zone]];
  const tripped = zones
    .breakersAround([fault.zone])
    .map((one) => switched(grid.switches, one, 'outage'));
  // A line at a plain bus has no breaker to name, and a unit in the zone would keep it alive.
  const unswitched = lines.filter((line) =>
    grid.lines.places(line).some((end) => !nodes.includes(end)),
  );
  const units = nodes.flatMap((node) => grid.generators.at(node));
  const changes = [
    ...tripped,
    ...[...new Set([...(kind === 'line' ? [slot] : []), ...unswitched])].map((line) =>
      switched(grid.lines, line, 'outage'),
    ),
    ...units
      .filter((unit) => grid.generators.inService(unit))
      .map((unit) => switched(grid.generators, unit, 'outage')),
  ];
  const faulted = table.places(slot).filter((node) => nodes.includes(node));
  const idOf = (node: number) => grid.buses.id(node);
  return { changes, tripped, faulted: faulted.map(idOf), zone: nodes.map(idOf) };
}

function readAction(
  grid: Grid,
  given: NonNullable<RemediesOptions['actions']>[0],
  what: string,
): Action {
  checkFields(what, given, ['name', 'events']);
  const { name = what } = given;
  if (typeof name !== 'string') refuse(`${what}: name`, 'text', name);
  const events = listOf(`${what}: events`, given.events, remedyLimits.remedyActions);
  if (events.length === 0) throw new InputError(`${what} has no events`);
  const changes = events.flatMap((event, index) => {
    try {
      const parsed = parseEvent(JSON.stringify(event) ?? 'null');
      if (parsed.changes.some(({ action }) => action === 'add' || action === 'remove'))
        throw new InputError('an action cannot add or remove an element');
      for (const change of parsed.changes) change.timeMs = undefined;
      checkAgainstGrid(grid, parsed, Infinity);
      return parsed.changes;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${what}, event ${index + 1}: ${error.message}`);
    }
  });
  return { kind: 'listed', name, changes };
}

/** A switch stands for the equipment that it alone connects too, and a busbar for the switches at it. */
function readForbidden(grid: Grid, keys: string[]): string[] {
  return keys.flatMap((key) =>
    outagesOf(grid, 'forbid', ...readKey('forbid', key, elementKinds)).flatMap((change) => {
      const slot = grid.table(change.kind).find(change.id);
      const others =
        change.kind === 'switch'
          ? equipmentBehind(grid, slot).filter(({ kind }) => kind === 'line')
          : change.kind === 'bus'
            ? grid.switches.at(slot).map((one) => ({ kind: 'switch' as const, slot: one }))
            : [];
      const named = others.map(({ kind, slot }) => ({ kind, id: grid.table(kind).id(slot) }));
      return [change, ...named].map(keyOf);
    }),
  );
}

export function readRequest(grid: Grid, options: RemediesOptions): Request {
  checkFields('the options', options, FIELDS);
  requireElectricalData(grid);
  const settings = settingsOf(options);
  requireSlack(grid, settings);
  checkWhole('budget', options.budget, 1, remedyLimits.remedyPowerFlows);
  checkWhole('steps', options.steps, 1, remedyLimits.restorationSteps);
  checkWhole('top', options.top, 1, 100);
  for (const kind of listOf('search', options.search)) checkChoice('search', kind, SEARCHES);
  const lost = OUTAGE_KINDS.flatMap((name) =>
    listOf(name, options[name]).flatMap((id) => outagesOf(grid, name, grid[name].kind, id)),
  );
  const fault = readFault(grid, options.fault);
  const forbidden = new Set(readForbidden(grid, listOf('forbid', options.forbid)));
  const actions = listOf('actions', options.actions, remedyLimits.remedyActions).map(
    (given, index) => readAction(grid, given, `action ${index + 1}`),
  );
  for (const { name, changes } of actions) {
    const barred = changes.find((change) => forbidden.has(keyOf(change)));
    if (barred)
      throw new InputError(
        `${name} touches ${barred.kind} ${quote(barred.id)}, which is forbidden`,
      );
  }
  for (const change of lost) forbidden.add(keyOf(change));
  for (const id of fault.zone) forbidden.add(keyOf({ kind: 'bus', id }));
  const tripped = new Set(fault.tripped.map(keyOf));
  return {
    settings,
    contingency: [...lost, ...fault.changes],
    tripped,
    faulted: fault.faulted,
    actions,
    forbidden,
  };
}
