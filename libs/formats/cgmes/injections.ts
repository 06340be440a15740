// Loads, generators, shunts, compensators and boundary injections. CIM gives all the load's sign.
import type { Attributes } from '../../grid/attributes.js';
import {
  boundedMw,
  negated,
  type Network,
  type Node,
  type VoltageTarget,
} from '../physical/network.js';
import { reactiveLimitsAt } from '../physical/reactive-curve.js';
import { note } from '../physical/simplifications.js';
import { GENERATORS, LOADS, SHUNTS } from './classes.js';
import { groupBy, type CimModel, type CimObject } from './objects.js';
import type { CimTerminal, Topology } from './topology.js';

const CURVES = ['InitialReactiveCapabilityCurve', 'ReactiveCapabilityCurve', 'CapabilityCurve'];
const UNITS = ['BatteryUnit', 'PhotoVoltaicUnit', 'PowerElectronicsWindUnit'];

export class Injections {
  private readonly pointsOf: (curve: CimObject) => CimObject[];

  constructor(
    private readonly model: CimModel,
    private readonly topology: Topology,
    private readonly network: Network,
  ) {
    this.pointsOf = model.referrers('Curve', 'CurveData');
  }

  read(): void {
    this.readLoads();
    this.readGenerators();
    this.readShunts();
    this.model.each(['StaticVarCompensator'], (object) => this.readCompensator(object));
    this.model.each(['EquivalentInjection'], (object) => {
      const at = this.terminal(object);
      const enabled =
        object.flag('regulationCapability', true) && object.flag('regulationStatus', false);
      const target = { kv: object.number('regulationTarget', 0), node: at.node, enabled };
      this.network.addInjection('boundary', object, at, this.output(object), target);
    });
  }

  terminal(object: CimObject): CimTerminal {
    return this.topology.terminals(object, 1)[0];
  }

  nodeAt(terminal: CimObject | undefined): Node | undefined {
    return terminal && this.topology.nodeAt(terminal);
  }

  /** The powers that it produces, and its reactive limits. */
  output(object: CimObject, mw = negated(this.activePower(object))): Attributes & { mw: number } {
    const curve = CURVES.map((name) => this.model.optional(object, name)).find(Boolean);
    const points = (curve ? this.pointsOf(curve) : []).map((point) => ({
      mw: point.number('xvalue'),
      minMvar: point.number('y1value'),
      maxMvar: point.number('y2value'),
    }));
    if (points.length > 0) note(this.network.remarks, 'curve');
    return {
      mw,
      mvar: negated(object.number('q', 0)),
      minMvar: object.optionalNumber('minQ'),
      maxMvar: object.optionalNumber('maxQ'),
      ...(points.length > 0 && reactiveLimitsAt(points, mw)),
    };
  }

  private activePower(object: CimObject): number {
    const mw = object.optionalNumber('p') ?? object.optionalNumber('activePower');
    if (mw === undefined) {
      const what = `${object.type} objects that the SSH profile omits, at 0 MW`;
      this.network.remarks.simplify(what, 1, 'their power is missing from flows and supply');
    }
    return mw ?? 0;
  }

  private readLoads(): void {
    const { model, network } = this;
    model.each(LOADS, (load) => {
      const mvar = load.optionalNumber('q') ?? load.number('reactivePower', 0);
      network.addLoad(load, this.terminal(load), this.activePower(load), mvar);
      const response = model.optional(load, 'LoadResponse');
      const shares = response?.flag('exponentModel', false)
        ? ['pVoltageExponent', 'qVoltageExponent']
        : ['pConstantCurrent', 'pConstantImpedance', 'qConstantCurrent', 'qConstantImpedance'];
      if (shares.some((name) => response?.number(name, 0))) note(network.remarks, 'loadResponse');
    });
  }

  private readGenerators(): void {
    const { model, network } = this;
    const machinesOf = groupBy(model.all('SynchronousMachine'), (m) => m.values.GeneratingUnit);
    const unitsOf = groupBy(model.all(...UNITS), (unit) => unit.values.PowerElectronicsConnection);
    const range = (object: CimObject, side: 'min' | 'max'): number | undefined => {
      if (object.type === 'ExternalNetworkInjection') return object.optionalNumber(`${side}P`);
      if (object.type === 'PowerElectronicsConnection') {
        return unitsOf.get(object.id)?.reduce((mw, unit) => mw + unit.number(`${side}P`, 0), 0);
      }
      // Machines that share a unit share its range.
      const unit = model.optional(object, 'GeneratingUnit');
      const mw = unit?.optionalNumber(`${side}OperatingP`);
      return mw && mw / machinesOf.get(unit!.id)!.length;
    };
    const priority = (object: CimObject) =>
      (this.terminal(object).connected && object.number('referencePriority', 0)) || Infinity;
    const best = model.all(...GENERATORS).reduce((a, b) => Math.min(a, priority(b)), Infinity);

    model.each(GENERATORS, (object) => {
      const at = this.terminal(object);
      const attributes: Attributes = {
        ...this.output(object),
        minMw: boundedMw(range(object, 'min')),
        maxMw: boundedMw(range(object, 'max')),
        baseMva: object.optionalNumber('ratedS'),
        gridForming: object.type === 'PowerElectronicsConnection' ? false : undefined,
      };
      const target = this.voltageTarget(object, at);
      if (!target && this.isControlled(object)) note(network.remarks, 'otherControl');
      if (target?.enabled && attributes.minMvar === 0 && attributes.maxMvar === 0) {
        attributes.minMvar = attributes.maxMvar = undefined;
        const what = 'regulating generators whose minQ and maxQ are both 0, as unlimited';
        network.remarks.simplify(what, 1, 'reactive limits never bind them');
      }
      network.addGenerator(object, at, attributes, target);
      if (best < Infinity && priority(object) === best) network.setReference(at.node);
    });
  }

  private readShunts(): void {
    const { model, network } = this;
    const pointsOf = model.referrers('NonlinearShuntCompensator', 'NonlinearShuntCompensatorPoint');
    model.each(SHUNTS, (shunt) => {
      const admittance = (name: 'g' | 'b') => {
        if (shunt.type === 'EquivalentShunt') return shunt.number(name, 0);
        const sections = shunt.optionalNumber('sections') ?? shunt.number('normalSections');
        if (shunt.type === 'LinearShuntCompensator') {
          return sections * shunt.number(`${name}PerSection`, name === 'g' ? 0 : undefined);
        }
        const switchedIn = pointsOf(shunt).filter((p) => p.number('sectionNumber') <= sections);
        return switchedIn.reduce((sum, point) => sum + point.number(name, 0), 0);
      };
      const at = this.terminal(shunt);
      network.addShunt(at, admittance('g'), admittance('b'));
      if (at.connected && this.isControlled(shunt)) note(network.remarks, 'shuntControl');
    });
  }

  private readCompensator(object: CimObject): void {
    const { model, network } = this;
    const at = this.terminal(object);
    const control = model.optional(object, 'RegulatingControl');
    let target = this.voltageTarget(object, at);
    if (control === undefined && object.literal('sVCControlMode') === 'voltage') {
      const enabled = object.flag('controlEnabled', false);
      target = { kv: object.number('voltageSetPoint', 0), node: at.node, enabled };
    }
    const holdsMvar = this.isControlled(object) && control?.literal('mode') === 'reactivePower';
    const drawn = holdsMvar ? control.optionalNumber('targetValue') : undefined;
    // Its ratings are reactances.
    const mvarOf = (name: string) => {
      const ohms = object.number(name, 0);
      return ohms === 0 ? undefined : at.node.kv ** 2 / Math.abs(ohms);
    };
    const inductive = mvarOf('inductiveRating');
    const attributes = {
      mw: 0,
      mvar: negated(drawn ?? object.number('q', 0)),
      minMvar: inductive && -inductive,
      maxMvar: mvarOf('capacitiveRating'),
    };
    if (target?.enabled && object.number('slope', 0) !== 0) note(network.remarks, 'slope');
    network.addInjection('compensator', object, at, attributes, target);
  }

  private isControlled(object: CimObject): boolean {
    const control = this.model.optional(object, 'RegulatingControl');
    return object.flag('controlEnabled', false) && control?.flag('enabled', true) === true;
  }

  private voltageTarget(object: CimObject, at: CimTerminal): VoltageTarget | undefined {
    const control = this.model.optional(object, 'RegulatingControl');
    if (control?.literal('mode') !== 'voltage') return undefined;
    const node = this.nodeAt(this.model.optional(control, 'Terminal')) ?? at.node;
    const value = control.number('targetValue', 0);
    // Exporters write "none" for kV as well as for volts, so the size decides.
    const inVolts = control.literal('targetValueUnitMultiplier') !== 'k' && value > 100 * node.kv;
    return { kv: inVolts ? value / 1000 : value, node, enabled: this.isControlled(object) };
  }
}
