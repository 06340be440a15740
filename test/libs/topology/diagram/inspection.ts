// Reads a diagram back from its geometry alone, as a person would, and lists what is wrong with it.
import { SIZES } from '../../../../libs/topology/diagram/drawing.js';

const box = (left, top, right, bottom, what) => ({
  left: Math.min(left, right),
  right: Math.max(left, right),
  top: Math.min(top, bottom),
  bottom: Math.max(top, bottom),
  what,
});
const overlap = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const holds = (b, { x, y }) => b.left <= x && x <= b.right && b.top <= y && y <= b.bottom;

function shapesOf({ switches, equipment, labels }) {
  const { switch: half, end, endHalfWidth: wide, line } = SIZES;
  return [
    ...switches.map(({ x, y, index }) =>
      box(x - half, y - half, x + half, y + half, `switch ${index}`),
    ),
    ...equipment.map(({ x, y, side, index }) =>
      box(x - wide, y, x + wide, y + side * end, `equipment ${index}`),
    ),
    ...labels.map(({ x, y, width, kind, text }) =>
      box(x, y - line / 2, x + width, y + line / 2, `${kind} label ${text}`),
    ),
  ];
}

/** Each point at which a symbol must meet a wire, with the node that the model has there. */
function portsOf(station, { switches, equipment }) {
  const { switch: half, end, winding } = SIZES;
  return [
    ...switches.map(({ x, y, index, horizontal }) => ({
      what: `switch ${station.switches[index].id}`,
      nodes: [station.switches[index].from, station.switches[index].to],
      points: [-half, half].map((d) => (horizontal ? { x: x + d, y } : { x, y: y + d })),
      symmetric: true,
    })),
    ...equipment.map(({ x, y, side, index }) => {
      const { id, terminals } = station.equipment[index];
      const exits = [[], [0], [-winding, winding]][terminals.length - 1];
      const points = [{ x, y }, ...exits.map((d) => ({ x: x + d, y: y + side * end }))];
      return { what: `equipment ${id}`, nodes: terminals.map(({ node }) => node), points };
    }),
  ];
}

export function faultsOf(station, diagram) {
  const faults = [];
  const shapes = shapesOf(diagram);
  const wires = diagram.wires.map((wire, index) => ({
    ...box(wire.from.x, wire.from.y, wire.to.x, wire.to.y, `wire of ${wire.node}`),
    ...wire,
    group: index,
  }));
  const page = box(0, 0, diagram.width, diagram.height);
  for (const { left, top, right, bottom, what } of [...shapes, ...wires]) {
    if (!holds(page, { x: left, y: top }) || !holds(page, { x: right, y: bottom }))
      faults.push(`${what} is off the page`);
  }
  shapes.forEach((shape, i) => {
    for (const other of [...shapes.slice(0, i), ...wires])
      if (overlap(shape, other)) faults.push(`${shape.what} overlaps ${other.what}`);
  });

  const groupOf = (wire) => (wires[wire.group] === wire ? wire : groupOf(wires[wire.group]));
  const grown = (b) => box(b.left - 3, b.top - 3, b.right + 3, b.bottom + 3);
  wires.forEach((a, i) => {
    if (a.left !== a.right && a.top !== a.bottom) faults.push(`${a.what} is slanted`);
    for (const b of wires.slice(0, i)) {
      const endsOn = (one, area) => holds(area, one.from) || holds(area, one.to);
      if (endsOn(a, b) || endsOn(b, a)) groupOf(a).group = groupOf(b).group;
      if (a.node !== b.node && (endsOn(a, grown(b)) || endsOn(b, grown(a))))
        faults.push(`${a.what} seems to join ${b.what}`);
    }
  });
  for (const { id } of station.nodes) {
    const pieces = new Set(wires.filter(({ node }) => node === id).map(groupOf)).size;
    if (pieces !== 1) faults.push(`node ${id} is in ${pieces} pieces`);
  }
  for (const { what, nodes, points, symmetric } of portsOf(station, diagram)) {
    const found = points.map((point) => wires.find((wire) => holds(wire, point))?.node);
    const [drawn, model] = [found, nodes].map((all) => String(symmetric ? all.toSorted() : all));
    if (drawn !== model) faults.push(`${what} joins ${drawn}, not ${model}`);
  }
  for (const kind of ['switches', 'equipment']) {
    const drawn = diagram[kind].map(({ index }) => index).sort((a, b) => a - b);
    if (String(drawn) !== String([...station[kind].keys()]))
      faults.push(`${kind} are not each drawn once`);
  }
  return faults;
}
