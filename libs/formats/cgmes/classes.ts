// The CIM classes that become part of the grid.
import type { SwitchType } from '../../grid/attributes.js';

export const SWITCH_TYPES: Record<string, SwitchType> = {
  Breaker: 'breaker',
  DisconnectingCircuitBreaker: 'breaker',
  Recloser: 'breaker',
  Fuse: 'breaker',
  ProtectedSwitch: 'breaker',
  LoadBreakSwitch: 'load-break',
  Sectionaliser: 'load-break',
  Disconnector: 'disconnector',
  Jumper: 'disconnector',
  Switch: 'disconnector',
};

export const SWITCHES = Object.keys(SWITCH_TYPES);
export const LINES = ['ACLineSegment', 'SeriesCompensator', 'EquivalentBranch'];
export const CONSUMERS = ['EnergyConsumer', 'ConformLoad', 'NonConformLoad', 'StationSupply'];
export const LOADS = [...CONSUMERS, 'AsynchronousMachine', 'EnergySource'];
export const GENERATORS = [
  'SynchronousMachine',
  'ExternalNetworkInjection',
  'PowerElectronicsConnection',
];
export const SHUNTS = ['LinearShuntCompensator', 'NonlinearShuntCompensator', 'EquivalentShunt'];
export const CONVERTERS = ['VsConverter', 'CsConverter'];
export const EARTHING = ['Ground', 'GroundDisconnector', 'GroundingImpedance', 'PetersenCoil'];

export const MODELLED = new Set([
  ...[...SWITCHES, ...LINES, ...LOADS, ...GENERATORS, ...SHUNTS, ...CONVERTERS],
  ...['PowerTransformer', 'BusbarSection', 'StaticVarCompensator', 'EquivalentInjection'],
]);
