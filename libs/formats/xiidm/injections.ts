import type { Attributes } from '../../grid/attributes.js';
import {
  boundedMw,
  negated,
  type Network,
  type Terminal,
  type VoltageTarget,
} from '../physical/network.js';
import { reactiveLimitsAt } from '../physical/reactive-curve.js';
import { note } from '../physical/simplifications.js';
import type { Element } from './document.js';
import type { Topology } from './topology.js';

/** PowSyBl writes "no limit" as the largest double. */
const limited = (mvar?: number) => (mvar !== undefined && Math.abs(mvar) < 1e30 ? mvar : undefined);

export function reactiveLimits(unit: Element, mw: number, { remarks }: Network): Attributes {
  const points = (unit.child('reactiveCapabilityCurve')?.all('point') ?? []).map((point) => ({
    mw: point.number('p'),
    minMvar: point.number('minQ'),
    maxMvar: point.number('maxQ'),
  }));
  const range = unit.child('minMaxReactiveLimits');
  if (points.length > 0) note(remarks, 'curve');
  const { minMvar, maxMvar } =
    points.length > 0
      ? reactiveLimitsAt(points, mw)
      : { minMvar: range?.optionalNumber('minQ'), maxMvar: range?.optionalNumber('maxQ') };
  return { minMvar: limited(minMvar), maxMvar: limited(maxMvar) };
}

export function voltageTarget(
  control: Element,
  at: Terminal,
  enabled: boolean,
  topology: Topology,
): VoltageTarget {
  const remote = control.child('regulatingTerminal', 'terminalRef');
  const kv = control.optionalNumber('targetV', 'voltageSetpoint', 'voltageSetPoint') ?? 0;
  return { kv, node: remote ? topology.referredNode(remote) : at.node, enabled };
}

export function readInjections(topology: Topology, network: Network): void {
  const { remarks } = network;
  topology.each(['load'], (load) => {
    network.addLoad(load, topology.terminal(load), setPoint(load, 'p0'), setPoint(load, 'q0'));
    if (load.child('zipModel', 'exponentialModel')) note(remarks, 'loadResponse');
  });
  topology.each(['generator', 'battery'], (unit) => readGenerator(unit, topology, network));
  topology.each(['shunt', 'shuntCompensator'], (shunt) => {
    const sections = shunt.optionalNumber('currentSectionCount') ?? setPoint(shunt, 'sectionCount');
    const steps = shunt.child('shuntNonLinearModel')?.all('section');
    if (steps && sections > steps.length) throw shunt.fault(`it has no section ${sections}`);
    const linear = shunt.child('shuntLinearModel') ?? shunt;
    // A section holds the total up to it.
    const [g, b] = steps
      ? ['g', 'b'].map((name) => steps[sections - 1]?.number(name, 0) ?? 0)
      : [sections * linear.number('gPerSection', 0), sections * linear.number('bPerSection')];
    network.addShunt(topology.terminal(shunt), g, b);
    if (shunt.flag('voltageRegulatorOn')) note(remarks, 'shuntControl');
  });
  topology.each(['staticVarCompensator'], (svc) => {
    const at = topology.terminal(svc);
    const mode = svc.flag('regulating', true) ? svc.attributes.regulationMode : 'OFF';
    const drawn = svc.optionalNumber('reactivePowerSetpoint', 'reactivePowerSetPoint') ?? 0;
    const [minMvar, maxMvar] = ['bMin', 'bMax'].map((b) =>
      limited(svc.number(b) * at.node.kv ** 2),
    );
    const attributes = {
      mw: 0,
      mvar: mode === 'REACTIVE_POWER' ? negated(drawn) : 0,
      minMvar,
      maxMvar,
    };
    const target = voltageTarget(svc, at, mode === 'VOLTAGE', topology);
    network.addInjection('compensator', svc, at, attributes, target);
    if (target.enabled && topology.extension(svc, 'voltagePerReactivePowerControl')) {
      note(remarks, 'slope');
    }
  });
  for (const unit of references(topology)) network.setReference(topology.referredNode(unit));
}

/** A file at the EQUIPMENT level of validation has no state. */
function setPoint(element: Element, name: string): number {
  const value = element.optionalNumber(name);
  if (value !== undefined) return value;
  throw element.fault(`it has no ${name}; supply a network with its steady-state hypothesis`);
}

function readGenerator(unit: Element, topology: Topology, network: Network): void {
  const at = topology.terminal(unit);
  const mw = unit.optionalNumber('p0') ?? setPoint(unit, 'targetP');
  const control = topology.extension(unit, 'voltageRegulation') ?? unit;
  const attributes = {
    mw,
    mvar: unit.optionalNumber('targetQ', 'q0') ?? 0,
    minMw: boundedMw(unit.optionalNumber('minP')),
    maxMw: boundedMw(unit.optionalNumber('maxP')),
    baseMva: unit.optionalNumber('ratedS'),
    gridForming: unit.tag === 'battery' ? false : undefined,
    ...reactiveLimits(unit, mw, network),
  };
  const target = voltageTarget(control, at, control.flag('voltageRegulatorOn'), topology);
  network.addGenerator(unit, at, attributes, target);
}

/** The terminals of the best reference priority, or else the slack terminals. */
function references(topology: Topology): Element[] {
  const extensions = topology.all('extension').flatMap(({ children }) => children);
  const ranked = extensions
    .flatMap((extension) => extension.all('referencePriority'))
    .filter((reference) => reference.number('priority') > 0);
  const best = ranked.reduce((least, each) => Math.min(least, each.number('priority')), Infinity);
  return ranked.length > 0
    ? ranked.filter((reference) => reference.number('priority') === best)
    : extensions.filter(({ tag }) => tag === 'slackTerminal');
}
