import { addLine, addStarTransformer, addTransformer, type Winding } from '../physical/branches.js';
import type { Network } from '../physical/network.js';
import { LINES, SWITCH_TYPES, SWITCHES } from './classes.js';
import { readLimits, type LimitsAt } from './limits.js';
import { inOrderOf, type CimModel } from './objects.js';
import { tapsOfEnds, type Tap } from './tap-changers.js';
import type { Topology } from './topology.js';

export function readBranches(model: CimModel, topology: Topology, network: Network): void {
  model.each(SWITCHES, (object) => {
    const open = object.flag('open', object.flag('normalOpen', false));
    network.addSwitch(object, topology.terminals(object, 2), SWITCH_TYPES[object.type], open);
  });
  const limitsAt = readLimits(model, topology, network);
  model.each(LINES, (line) => {
    const [g, b] = [line.number('gch', 0) / 2, line.number('bch', 0) / 2];
    const ends = topology
      .terminals(line, 2)
      .map((end) => ({ ...end, g, b, limits: limitsAt(end.object) }));
    const [r, x] = [line.number('r'), line.number('x')];
    if (line.number('r21', r) !== r || line.number('x21', x) !== x) {
      network.remarks.passOver('r21 and x21 of equivalent branches', 1, 'r and x hold both ways');
    }
    const detached = line.flag('inService', true) && !ends.some((end) => end.connected);
    const lengthKm = line.optionalNumber('length') || undefined;
    addLine(network, line, ends, { r, x }, { lengthKm, detached: detached || undefined });
  });
  readTransformers(model, topology, network, limitsAt);
}

function readTransformers(
  model: CimModel,
  topology: Topology,
  network: Network,
  limitsAt: LimitsAt,
): void {
  const endsOf = model.referrers('PowerTransformer', 'PowerTransformerEnd');
  const tapsOf = tapsOfEnds(model, network.remarks);
  model.each(['PowerTransformer'], (transformer) => {
    const ends = inOrderOf('endNumber', endsOf(transformer));
    if (ends.length !== 2 && ends.length !== 3) {
      throw transformer.fault(`it needs 2 or 3 PowerTransformerEnds, and has ${ends.length}`);
    }
    if (ends.some((end) => end.number('phaseAngleClock', 0) !== 0)) {
      const effect = 'angles omit the shift, and flows differ if a loop has unlike groups';
      network.remarks.passOver('vector groups (phaseAngleClock)', 1, effect);
    }
    const taps = ends.map(tapsOf);
    // Each end is referred to 1 kV, so that their impedances add.
    const legs = ends.map((end, place) => {
      const terminal = topology.terminal(model.follow(end, 'Terminal'));
      const ratedKv = end.number('ratedU');
      if (!(ratedKv > 0)) throw end.fault('its ratedU must be positive');
      const own = taps[place];
      const scale = scaleOf(ends.length === 2 ? taps.flat() : own);
      const winding: Winding = {
        ...terminal,
        turnsKv: own.reduce((kv, { ratio }) => kv * ratio, ratedKv),
        angleDeg: own.reduce((sum, { angleDeg }) => sum + angleDeg, 0),
        g: end.number('g', 0) * scale('g') * ratedKv ** 2,
        b: end.number('b', 0) * scale('b') * ratedKv ** 2,
        limits: limitsAt(terminal.object),
      };
      const ohms = own.find((tap) => tap.x !== undefined)?.x ?? end.number('x');
      const r = (end.number('r', 0) * scale('r')) / ratedKv ** 2;
      return { winding, r, x: (ohms * scale('x')) / ratedKv ** 2, baseKv: 1 };
    });
    if (legs.length === 3) return addStarTransformer(network, transformer, legs);
    const [first, second] = legs;
    const impedance = { r: first.r + second.r, x: first.x + second.x, baseKv: 1 };
    // There is one magnetising branch, at the first end.
    const [g, b] = (['g', 'b'] as const).map((y) => first.winding[y]! + second.winding[y]!);
    const windings = [
      { ...first.winding, g, b },
      { ...second.winding, g: 0, b: 0 },
    ];
    addTransformer(network, transformer, windings, impedance);
  });
}

const scaleOf = (taps: Tap[]) => (name: 'r' | 'x' | 'g' | 'b') =>
  taps.reduce((product, { scale }) => product * (scale?.[name] ?? 1), 1);
