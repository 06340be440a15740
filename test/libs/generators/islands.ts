/** The islands of a grid as lists of bus slots, found the plain way. */
export function islandsOf(grid, conducts = (line) => grid.conducts(line)) {
  const buses = grid.buses.inOrder().filter((bus) => grid.buses.inService(bus));
  const neighbours = new Map(buses.map((bus) => [bus, []]));
  for (const line of grid.lines.inOrder().filter(conducts)) {
    neighbours.get(grid.lines.bus(line, 0)).push(grid.lines.bus(line, 1));
    neighbours.get(grid.lines.bus(line, 1)).push(grid.lines.bus(line, 0));
  }
  const unseen = new Set(buses);
  const islands = [];
  for (const first of unseen) {
    const island = [first];
    unseen.delete(first);
    for (const bus of island) island.push(...neighbours.get(bus).filter((n) => unseen.delete(n)));
    islands.push(island);
  }
  return islands;
}
