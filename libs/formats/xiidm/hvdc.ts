import { addDcLink, dcLineLossMw } from '../physical/dc-links.js';
import { negated, type Network } from '../physical/network.js';
import { note } from '../physical/simplifications.js';
import { reactiveLimits, voltageTarget } from './injections.js';
import type { Topology } from './topology.js';

export function readHvdc(topology: Topology, network: Network): void {
  topology.each(['vscConverterStation', 'lccConverterStation'], (station) => {
    const at = topology.terminal(station);
    const mvar = station.number('reactivePowerSetpoint', 0);
    const target = voltageTarget(station, at, station.flag('voltageRegulatorOn'), topology);
    const attributes = { mw: 0, mvar, ...reactiveLimits(station, 0, network) };
    network.addInjection('converter', station, at, attributes, target);
  });
  topology.each(['hvdcLine'], (line) => {
    const stations = ['1', '2'].map((side) => topology.follow(line, `converterStation${side}`));
    if (line.text('convertersMode').startsWith('SIDE_1_INVERTER')) stations.reverse();
    const [rectifier, inverter] = stations.map((station) => ({
      id: station.id,
      ...topology.terminal(station),
      powerFactor: station.optionalNumber('powerFactor'),
      efficiency: 1 - station.number('lossFactor', 0) / 100,
    }));
    const fromMw = line.number('activePowerSetpoint');
    const dcMw = fromMw * rectifier.efficiency;
    const toMw =
      (dcMw - dcLineLossMw(dcMw, line.number('r'), line.number('nominalV'))) * inverter.efficiency;
    addDcLink(network, { id: line.id, rectifier, inverter, fromMw, toMw, inService: true });
  });
  // The converters of a detailed DC network.
  topology.each(['voltageSourceConverter', 'lineCommutatedConverter'], (converter) => {
    const at = topology.terminal(converter, '1');
    const mw = negated(converter.optionalNumber('p1', 'targetP') ?? 0);
    const mvar = converter.number('reactivePowerSetpoint', 0);
    const target = voltageTarget(converter, at, converter.flag('voltageRegulatorOn'), topology);
    network.addInjection('converter', converter, at, { mw, mvar }, target);
    note(network.remarks, 'loneConverter');
  });
}
