import { quadrature, starOf } from '../electrical.js';
import type { RawCase } from './case.js';
import type { RawRecord } from './records.js';

/** The windings that are out of service, by a three-winding transformer's status code. */
const WINDINGS_OUT = [[0, 1, 2], [], [1], [2], [0]];

/** A two-winding transformer is a line; a three-winding one is three lines to a star point. */
export function readTransformer(raw: RawCase, head: RawRecord): void {
  const three = head.number(2, 0) !== 0;
  const impedances = raw.records.continuation();
  const records = Array.from({ length: three ? 3 : 2 }, () => raw.records.continuation());
  const buses = records.map((_, winding) => raw.bus(head, winding));
  const [ratioCode, impedanceCode] = [head.code(4, 1, 1, 3), head.code(5, 1, 1, 3)];
  const status = head.code(11, 1, 0, three ? 4 : 1);
  const labels = { circuit: head.text(3, '1'), name: head.text(10) || undefined };

  /** A winding's nominal voltage over its bus's. */
  const nominal = (winding: number) => {
    const kv = records[winding].number(1, 0);
    return kv > 0 ? kv / raw.kv(buses[winding], "a winding's nominal voltage") : 1;
  };
  const ratios = records.map((record, winding) => {
    const base = ratioCode === 2 ? raw.kv(buses[winding], 'a ratio in kV') : 1;
    // MATPOWER writes 0 for the nominal ratio.
    const ratio = ((record.number(0, 0) || base) / base) * (ratioCode === 3 ? nominal(winding) : 1);
    if (ratio > 0) return ratio;
    throw record.fault(0, "is the winding's ratio, and must be positive");
  });
  const pairs = (three ? [0, 1, 2] : [0]).map((pair) => {
    const [r, x] = [impedances.number(3 * pair, 0), impedances.number(3 * pair + 1)];
    if (impedanceCode === 1) return { r, x };
    const mva = ownBase(raw, impedances, pair);
    // Code 3 gives the load loss in watts and the magnitude of the impedance.
    const own =
      impedanceCode === 2 ? { r, x } : { r: r / 1e6 / mva, x: quadrature(x, r / 1e6 / mva) };
    return { r: (own.r * raw.baseMva) / mva, x: (own.x * raw.baseMva) / mva };
  });
  const side = (winding: number, ends: string[]) => {
    const record = records[winding];
    noteControls(raw, record);
    const ratings = raw.ratings('transformer', record, 3, ends);
    return { ...labels, shiftDeg: record.number(2, 0), ...ratings };
  };
  const nodes = buses.map((bus, winding) =>
    raw.terminal(three ? '3' : '2', bus, labels.circuit, buses.toSpliced(winding, 1)),
  );
  const id = `${buses.join('-')}-${labels.circuit}`;

  let [g, b] = [head.number(7, 0), head.number(8, 0)];
  if ((g !== 0 || b !== 0) && head.code(6, 1, 1, 2) === 2) {
    // The no-load loss in watts, and the exciting current on the winding's own base.
    const scale = 1 / raw.baseMva / nominal(0) ** 2;
    [g, b] = [(g / 1e6) * scale, -quadrature(b * ownBase(raw, impedances, 0), g / 1e6) * scale];
  }
  const magnetising = raw.endShunt('from', nodes[0], g, b, !WINDINGS_OUT[status].includes(0));

  if (three) {
    const [r, x] = [starOf(pairs.map((z) => z.r)), starOf(pairs.map((z) => z.x))];
    const star = raw.addStarPoint({
      name: `${labels.name ?? buses.join('-')} star point`,
      vm: impedances.number(9, 1),
      vaDeg: impedances.number(10, 0),
      inService: status !== 0,
    });
    nodes.forEach((node, winding) => {
      raw.addLine(node, star, {
        ...side(winding, [buses[winding]]),
        ...(winding === 0 && magnetising),
        transformerId: id,
        aliasId: `${id}:${winding + 1}`,
        r: r[winding],
        x: x[winding],
        tap: ratios[winding],
        inService: !WINDINGS_OUT[status].includes(winding),
      });
    });
  } else {
    // PSS/E has a ratio on each side of the impedance, and we have one, on the from side.
    const [r, x] = [pairs[0].r * ratios[1] ** 2, pairs[0].x * ratios[1] ** 2];
    raw.addLine(nodes[0], nodes[1], {
      ...side(0, buses),
      ...magnetising,
      aliasId: id,
      r,
      x,
      tap: ratios[0] / ratios[1],
      inService: status === 1,
    });
  }
  raw.remarks.count(three ? 'transformers3' : 'transformers2');
}

function ownBase(raw: RawCase, impedances: RawRecord, pair: number): number {
  const mva = impedances.number(3 * pair + 2, raw.baseMva);
  if (mva > 0) return mva;
  throw impedances.fault(3 * pair + 2, 'is a base MVA, and must be positive');
}

function noteControls({ version, remarks }: RawCase, winding: RawRecord): void {
  const control = version >= 34 ? 15 : 6;
  if (winding.number(control, 0) > 0) {
    const effect = 'they do not move to hold a voltage or a flow after an outage';
    remarks.simplify('automatic taps, held where they are', 1, effect);
  }
  const table = control + (version >= 35 ? 8 : 7);
  if (winding.number(table, 0) > 0) {
    const effect = 'their impedance is the nominal one, whatever the tap or phase shift';
    remarks.passOver('impedance corrections of windings (TAB)', 1, effect);
  }
}
