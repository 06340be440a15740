import { NONE } from '../../graph/arrays/lists.js';
import type { Zones } from './zones.js';

/** By zone: the slots of its nodes and of its lines, in file order. */
export function zoneMembers(zones: Zones): Record<'nodes' | 'lines', number[][]> {
  const group = (zoneOf: Int32Array, slots: number[]) => {
    const lists = Array.from({ length: zones.graph.count }, (): number[] => []);
    zoneOf.forEach((zone, index) => zone === NONE || lists[zone].push(slots[index]));
    return lists;
  };
  const { buses, lines } = zones.scope;
  return { nodes: group(zones.vertexOf, buses), lines: group(zones.zoneOfLine, lines) };
}
