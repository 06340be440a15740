import {
  addLine,
  addStarTransformer,
  addTransformer,
  type BranchEnd,
  type Leg,
} from '../physical/branches.js';
import { negated, type Network, type Node } from '../physical/network.js';
import { note } from '../physical/simplifications.js';
import type { Element } from './document.js';
import { reactiveLimits } from './injections.js';
import { limitsOf } from './limits.js';
import type { Topology } from './topology.js';

export class Branches {
  constructor(
    private readonly topology: Topology,
    private readonly network: Network,
  ) {}

  read(): void {
    const { topology, network } = this;
    topology.each(['line'], (line) => {
      const ends = ['1', '2'].map((side) => this.end(line, side, side));
      addLine(network, line, ends, { r: line.number('r'), x: line.number('x') });
    });
    this.readBoundaryLines();
    topology.each(['twoWindingsTransformer'], (transformer) => {
      const ratedKv = transformer.number('ratedU2');
      const leg = this.leg(transformer, '1', '', ratedKv);
      const second = { ...this.end(transformer, '2'), turnsKv: ratedKv, angleDeg: 0 };
      addTransformer(network, transformer, [leg.winding, second], leg);
    });
    topology.each(['threeWindingsTransformer'], (transformer) => {
      const starKv = transformer.optionalNumber('ratedU0') ?? transformer.number('ratedU1');
      const legs = ['1', '2', '3'].map((side) => this.leg(transformer, side, side, starKv));
      addStarTransformer(network, transformer, legs);
    });
  }

  /** `suffix` is that of the end's `g` and `b`, if it has any. */
  private end(branch: Element, side: string, suffix?: string): BranchEnd {
    return {
      ...this.topology.terminal(branch, side),
      ...(suffix !== undefined && shunt(branch, suffix)),
      limits: limitsOf(branch, side, this.network.remarks),
    };
  }

  /** A side with the tap changers, impedance and shunt whose names end in `suffix`. */
  private leg(transformer: Element, side: string, suffix: string, baseKv: number): Leg {
    const changers = transformer.all(`ratioTapChanger${suffix}`, `phaseTapChanger${suffix}`);
    note(this.network.remarks, 'tapControl', changers.filter((c) => c.flag('regulating')).length);
    const steps = changers.map(presentStep);
    const scaled = (name: string, absent?: number) =>
      steps.reduce(
        (value, step) => value * (1 + step.number(name, 0) / 100),
        transformer.number(name + suffix, absent),
      );
    const winding = {
      ...this.end(transformer, side),
      g: scaled('g', 0),
      b: scaled('b', 0),
      turnsKv: steps.reduce(
        (kv, s) => kv / s.number('rho', 1),
        transformer.number(`ratedU${side}`),
      ),
      angleDeg: steps.reduce((sum, step) => sum - step.number('alpha', 0), 0),
    };
    return { winding, r: scaled('r'), x: scaled('x'), baseKv };
  }

  /** Each half of a tie line is a line from its network to the border node. */
  private readBoundaryLines(): void {
    const { topology, network } = this;
    const addBorder = (beside: Node, id: string, name?: string) =>
      network.addNode(network.freeNodeId(`${id}:boundary`), beside.kv, { name, nodeType: 'node' });
    const borders = new Map<Element, Node>();
    topology.each(['tieLine'], (tie) => {
      const key = ['boundaryLineId', 'danglingLineId'].find((k) => `${k}1` in tie.attributes);
      const halves = key && ['1', '2'].map((side) => topology.follow(tie, key + side));
      const { node } = halves ? topology.terminal(halves[0]) : topology.terminal(tie, '1');
      const border = addBorder(node, tie.id, pairingKey(halves ? halves[0] : tie));
      if (halves) for (const half of halves) borders.set(half, border);
      else this.readInlineHalves(tie, border);
    });
    topology.each(['boundaryLine', 'danglingLine'], (line) => {
      const near = this.end(line, '', '');
      const node = borders.get(line) ?? addBorder(near.node, line.id, pairingKey(line));
      const far = { node, connected: true };
      addLine(network, line, [near, far], { r: line.number('r'), x: line.number('x') });
      if (borders.has(line)) return;
      const mw = line.number('generationTargetP', 0);
      const attributes = {
        mw: mw + negated(line.number('p0')),
        mvar: line.number('generationTargetQ', 0) + negated(line.number('q0')),
        ...reactiveLimits(line, mw, network),
      };
      const enabled = line.flag('generationVoltageRegulationOn');
      const target = { kv: line.number('generationTargetV', 0), node, enabled };
      network.addInjection('boundary', line, far, attributes, target);
    });
  }

  /** Before version 1.10 a tie line holds both halves, in the order of its own sides. */
  private readInlineHalves(tie: Element, node: Node): void {
    for (const side of ['1', '2']) {
      const [near, far] = side === '1' ? ['1', '2'] : ['2', '1'];
      const ends = [
        this.end(tie, side, `${near}_${side}`),
        { node, connected: true, ...shunt(tie, `${far}_${side}`) },
      ];
      const half = { id: tie.text(`id_${side}`), name: tie.attributes[`name_${side}`] };
      addLine(this.network, half, ends, { r: tie.number(`r_${side}`), x: tie.number(`x_${side}`) });
    }
  }
}

const pairingKey = ({ attributes }: Element) => attributes.pairingKey ?? attributes.ucteXnodeCode;

const shunt = (branch: Element, suffix: string) => ({
  g: branch.number(`g${suffix}`, 0),
  b: branch.number(`b${suffix}`, 0),
});

function presentStep(changer: Element): Element {
  const position = changer.number('tapPosition');
  const step = changer.all('step')[position - changer.number('lowTapPosition', 0)] as
    Element | undefined;
  if (step === undefined) throw changer.fault(`it has no step for its tapPosition ${position}`);
  return step;
}
