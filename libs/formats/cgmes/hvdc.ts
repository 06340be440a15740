// Pairs converters into DC links, through the DC side's own nodes.
import { addDcLink, dcLineLossMw, type ConverterEnd } from '../physical/dc-links.js';
import type { Network } from '../physical/network.js';
import { note } from '../physical/simplifications.js';
import { CONVERTERS } from './classes.js';
import type { Injections } from './injections.js';
import { groupBy, placed, type CimModel, type CimObject } from './objects.js';

interface Pole {
  id: string;
  converters: CimObject[];
  ohms: number;
  inService: boolean;
}

/** Of a line-commutated converter whose file gives no powers. */
const USUAL_POWER_FACTOR = 0.8;
const NO_IMPEDANCE = /^DC(Switch|Breaker|Disconnector|SeriesDevice|Chopper)$/;

export function readHvdc(model: CimModel, injections: Injections, network: Network): void {
  const poles = findPoles(model);
  const linked = new Set(poles.flatMap(({ converters }) => converters));
  model.each(CONVERTERS, (converter) => {
    const at = injections.terminal(converter);
    const control = converter.literal('qPccControl');
    const enabled = control === 'voltagePcc';
    const output = injections.output(converter, linked.has(converter) ? 0 : undefined);
    if (!linked.has(converter)) note(network.remarks, 'loneConverter');
    else if (converter.type === 'CsConverter') output.mvar = 0;
    if (control === 'reactivePcc') output.mvar = 0 - converter.number('targetQpcc', 0);
    const pcc = injections.nodeAt(model.optional(converter, 'PccTerminal')) ?? at.node;
    const target = { kv: converter.number('targetUpcc', 0), node: pcc, enabled };
    network.addInjection('converter', converter, at, output, enabled ? target : undefined);
  });
  for (const pole of poles) placed(pole.converters[0], () => addPole(pole, injections, network));
}

/** The end with the larger `targetPpcc` rectifies. Its target sets the power, or else the other's. */
function addPole(pole: Pole, injections: Injections, network: Network): void {
  const targetMw = (converter: CimObject) => converter.number('targetPpcc', 0);
  const isSet = pole.converters.some(targetMw);
  const drawnMw = (converter: CimObject) =>
    isSet ? targetMw(converter) : converter.number('p', 0);
  const [rectifier, inverter] = pole.converters.toSorted((a, b) => drawnMw(b) - drawnMw(a));
  const [rectifierLoss, inverterLoss] = [rectifier, inverter].map((c) => c.number('poleLossP', 0));
  const lineLoss = (mw: number) => dcLineLossMw(mw, pole.ohms, rectifier.number('ratedUdc', 0));
  let [fromMw, toMw] = [drawnMw(rectifier), 0 - drawnMw(inverter)];
  if (fromMw > 0) toMw = fromMw - rectifierLoss - lineLoss(fromMw - rectifierLoss) - inverterLoss;
  else if (toMw > 0) fromMw = toMw + inverterLoss + lineLoss(toMw + inverterLoss) + rectifierLoss;

  const holdsPower = /^(pPcc|activePower)/.test(inverter.literal('pPccControl') ?? '');
  const gapMw = Math.abs(toMw + drawnMw(inverter));
  if (holdsPower && gapMw > 0.02 * Math.abs(fromMw)) {
    const effect = `it delivers ${toMw.toFixed(1)} MW, not ${(0 - drawnMw(inverter)).toFixed(1)}`;
    const what = `the targetPpcc of ${inverter.label}, which contradicts that of the link's other end`;
    network.remarks.passOver(what, 1, effect);
  }
  if (fromMw > 0 && [rectifier, inverter].some((c) => c.values.poleLossP === undefined)) {
    const what = 'losses of HVDC converters, which only an SV profile gives';
    network.remarks.passOver(what, 1, 'the link delivers a little too much');
  }
  const end = (converter: CimObject): ConverterEnd => {
    const [mw, mvar] = [converter.number('p', 0), converter.number('q', 0)];
    const powerFactor = Math.abs(mw) / Math.hypot(mw, mvar) || USUAL_POWER_FACTOR;
    return {
      id: converter.id,
      ...injections.terminal(converter),
      ...(converter.type === 'CsConverter' && { powerFactor }),
    };
  };
  const { id, inService } = pole;
  addDcLink(network, {
    id,
    rectifier: end(rectifier),
    inverter: end(inverter),
    fromMw,
    toMw,
    inService,
  });
}

/** Two converters are a pole if lines join them and no third, or if they stand back to back. */
function findPoles(model: CimModel): Pole[] {
  const terminals = model.all('DCTerminal', 'ACDCConverterDCTerminal');
  const terminalsOf = groupBy(terminals, (t) => model.follow(t, 'DCConductingEquipment'));
  const merged = new Map<string, string>();
  const nodeOf = ({ id, values }: CimObject) => {
    let node = values.DCNode ?? values.DCTopologicalNode ?? id;
    while (merged.has(node)) node = merged.get(node)!;
    return node;
  };
  const conducts = (equipment: CimObject) =>
    equipment.flag('inService', true) &&
    !equipment.flag('open', false) &&
    terminalsOf.get(equipment)!.every((terminal) => terminal.flag('connected', true));
  for (const [equipment, own] of terminalsOf) {
    const [a, b] = own.map(nodeOf);
    if (NO_IMPEDANCE.test(equipment.type) && own.length === 2 && a !== b && conducts(equipment)) {
      merged.set(a, b);
    }
  }
  const isConverter = (equipment: CimObject) => CONVERTERS.includes(equipment.type);
  const equipmentOf = (terminal: CimObject) => model.follow(terminal, 'DCConductingEquipment');
  const convertersAt = groupBy(
    terminals.filter((t) => isConverter(equipmentOf(t))),
    nodeOf,
  );

  const poles = new Map<string, Pole>();
  const keyOf = (converters: CimObject[]) =>
    converters
      .map(({ id }) => id)
      .sort()
      .join(' ');
  for (const line of model.all('DCLineSegment')) {
    const ends = (terminalsOf.get(line) ?? []).map((t) => convertersAt.get(nodeOf(t)) ?? []);
    if (ends.length !== 2 || ends.some((end) => end.length !== 1)) continue;
    const converters = ends.map(([terminal]) => equipmentOf(terminal));
    const pole = poles.get(keyOf(converters)) ?? {
      id: line.id,
      converters,
      ohms: 0,
      inService: true,
    };
    // The current goes out along one line and back along the other.
    pole.ohms += line.number('resistance', 0);
    pole.inService &&= conducts(line);
    poles.set(keyOf(converters), pole);
  }
  const lineEnds = new Set(
    model
      .all('DCLineSegment')
      .flatMap((l) => terminalsOf.get(l) ?? [])
      .map(nodeOf),
  );
  for (const meeting of convertersAt.values()) {
    const converters = meeting.map(equipmentOf);
    const onLine = converters.some((c) => terminalsOf.get(c)!.some((t) => lineEnds.has(nodeOf(t))));
    if (converters.length !== 2 || onLine) continue;
    poles.set(keyOf(converters), { id: converters[0].id, converters, ohms: 0, inService: true });
  }
  const uses = groupBy(
    [...poles.values()].flatMap((pole) => pole.converters),
    (c) => c,
  );
  return [...poles.values()].filter((pole) =>
    pole.converters.every((c) => uses.get(c)!.length === 1),
  );
}
