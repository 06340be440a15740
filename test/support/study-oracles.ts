// The studies' numbers straight from their definitions, sharing no code with the kernels.
// A graph here is a Map from each vertex to the Set of its neighbours.

export function slotsOf(table) {
  return [...table.ids.keys()].filter((slot) => table.ids[slot] !== undefined);
}

/** In-service buses over conducting lines, by id, optionally without one bus or line slot. */
export function linksOf(grid, without = {}) {
  const { buses, lines } = grid;
  const links = new Map();
  for (const bus of slotsOf(buses)) {
    if (buses.inService(bus) && bus !== without.bus) links.set(buses.id(bus), new Set());
  }
  for (const line of slotsOf(lines)) {
    const [a, b] = grid.busIds(lines, line);
    if (!lines.inService(line) || line === without.line) continue;
    if (a === b || !links.has(a) || !links.has(b)) continue;
    links.get(a).add(b);
    links.get(b).add(a);
  }
  return links;
}

export function plainIslands(links) {
  const seen = new Set();
  const islands = [];
  for (const start of links.keys()) {
    if (seen.has(start)) continue;
    const island = new Set([start]);
    for (const v of island) for (const w of links.get(v)) island.add(w);
    for (const v of island) seen.add(v);
    islands.push([...island]);
  }
  return islands;
}

export function plainConnectivity(links) {
  return plainIslands(links).reduce((sum, { length }) => sum + length * (length - 1), 0);
}

/** `element` is `{ bus: slot }` or `{ line: slot }`. */
export function plainLossPairs(grid, element, connectivity = plainConnectivity(linksOf(grid))) {
  return connectivity - plainConnectivity(linksOf(grid, element));
}

/** Brandes's algorithm as published; a pair counts `pairWeight(s, t)` times. */
export function plainBetweenness(links, pairWeight?) {
  const scores = new Map([...links.keys()].map((v) => [v, 0]));
  for (const source of links.keys()) {
    const start = { id: source, distance: 0, paths: 1, dependency: 0, before: [] };
    const reached = new Map([[source, start]]);
    for (const v of reached.values()) {
      for (const id of links.get(v.id)) {
        if (!reached.has(id)) {
          reached.set(id, { id, distance: v.distance + 1, paths: 0, dependency: 0, before: [] });
        }
        const w = reached.get(id);
        if (w.distance !== v.distance + 1) continue;
        w.paths += v.paths;
        w.before.push(v);
      }
    }
    for (const w of [...reached.values()].slice(1).reverse()) {
      const through = (pairWeight?.(source, w.id) ?? 1) + w.dependency;
      for (const v of w.before) v.dependency += (v.paths / w.paths) * through;
      scores.set(w.id, scores.get(w.id) + w.dependency / 2);
    }
  }
  return scores;
}

/** Power iteration over the whole graph; 0.85²⁰⁰ is below 1e-14. */
export function plainPageRank(links) {
  const ids = [...links.keys()];
  const places = new Map(ids.map((id, place) => [id, place]));
  const around = ids.map((id) => [...links.get(id)].map((other) => places.get(other)));
  let rank = ids.map(() => 1 / ids.length);
  for (let round = 0; round < 200; round++) {
    const lone = rank.reduce((sum, value, v) => (around[v].length === 0 ? sum + value : sum), 0);
    rank = around.map((others) => {
      const inflow = others.reduce((sum, w) => sum + rank[w] / around[w].length, 0);
      return 0.15 / ids.length + 0.85 * (inflow + lone / ids.length);
    });
  }
  return new Map(ids.map((id, v) => [id, rank[v]]));
}
