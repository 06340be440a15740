import type { Grid } from '../../grid/grid.js';
import type { Limit } from '../physical/branches.js';
import type { Network } from '../physical/network.js';
import { note } from '../physical/simplifications.js';
import { LINES, SWITCH_TYPES } from './classes.js';
import type { CimModel, CimObject } from './objects.js';
import type { Topology } from './topology.js';

export type LimitsAt = (terminal: CimObject) => Limit[];

const valueOf = (limit: CimObject) =>
  limit.optionalNumber('value') ?? limit.optionalNumber('normalValue');

/** Puts the voltage limits on their nodes, and returns the limits on flows. */
export function readLimits(model: CimModel, topology: Topology, network: Network): LimitsAt {
  const { remarks } = network;
  /** By terminal, or by equipment for those that hold at each of its ends. */
  const found = new Map<string | undefined, Limit[]>();
  const partsOf = (limit: CimObject) => {
    const set = model.follow(limit, 'OperationalLimitSet');
    const type = model.follow(limit, 'OperationalLimitType');
    const terminal = model.optional(set, 'Terminal');
    if (terminal && terminal.type !== 'Terminal') {
      remarks.passOver('limits on DC equipment', 1, 'the power of a link is not judged by them');
      return undefined;
    }
    const equipment = terminal
      ? model.follow(terminal, 'ConductingEquipment')
      : model.follow(set, 'Equipment');
    const kind = type.literal('kind') ?? type.literal('limitType') ?? type.name?.toLowerCase();
    return { type, terminal, equipment, kind };
  };

  model.each(['CurrentLimit', 'ApparentPowerLimit'], (limit) => {
    const parts = partsOf(limit);
    if (parts === undefined) return;
    const { type, terminal, equipment, kind } = parts;
    if (equipment.type in SWITCH_TYPES) return note(remarks, 'switchLimit');
    // These are thresholds of warnings and of protection, not ratings.
    if (kind === 'patlt' || kind === 'tc' || kind === 'tct') return;
    const value = valueOf(limit);
    const lasting = kind === 'patl' || type.flag('isInfiniteDuration', false);
    const seconds = lasting ? undefined : type.optionalNumber('acceptableDuration');
    const onBranch =
      LINES.includes(equipment.type) || (terminal && equipment.type === 'PowerTransformer');
    if (
      !onBranch ||
      value === undefined ||
      (kind === 'tatl' && !lasting && seconds === undefined)
    ) {
      const what = "flow limits without a value, a duration or a branch's end";
      return remarks.passOver(what, 1, 'flows are not judged by them');
    }
    const { id } = terminal ?? equipment;
    const entry: Limit = {
      unit: limit.type === 'CurrentLimit' ? 'amperes' : 'mva',
      value,
      seconds,
    };
    if (found.get(id)?.push(entry) === undefined) found.set(id, [entry]);
  });
  note(remarks, 'activeLimit', model.all('ActivePowerLimit').length);

  for (const limit of model.all('VoltageLimit')) {
    const parts = partsOf(limit);
    if (parts === undefined) continue;
    const { type, terminal, equipment, kind } = parts;
    const side =
      /^(high|low)/.exec(type.literal('direction') ?? '') ?? /^(high|low)/.exec(kind ?? '');
    const node = terminal ? topology.nodeAt(terminal) : topology.nodesOf(equipment).at(0);
    const kv = valueOf(limit) ?? 0;
    if (side && node && kv > 0) tighten(network.grid, node.id, side[1], kv / node.kv);
  }
  return (terminal) => [
    ...(found.get(terminal.id) ?? []),
    ...(found.get(terminal.values.ConductingEquipment) ?? []),
  ];
}

function tighten({ buses }: Grid, id: string, side: string, vm: number): void {
  const bus = buses.find(id);
  const [name, tighter] =
    side === 'high' ? (['maxVm', Math.min] as const) : (['minVm', Math.max] as const);
  buses.setNumber(name, bus, tighter(vm, buses.number(name, bus, vm)));
}
