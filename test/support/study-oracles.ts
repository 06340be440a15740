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

function numbered(links) {
  const ids = [...links.keys()];
  const places = new Map(ids.map((id, place) => [id, place]));
  const around = ids.map((id) => [...links.get(id)].map((other) => places.get(other)));
  return { ids, around };
}

/** Brandes's algorithm as published; a pair counts `pairWeight(s, t)` times. */
export function plainBetweenness(links, pairWeight?) {
  const { ids, around } = numbered(links);
  const scores = ids.map(() => 0);
  for (let source = 0; source < ids.length; source++) {
    const distance = new Int32Array(ids.length).fill(-1);
    const paths = new Float64Array(ids.length);
    const dependency = new Float64Array(ids.length);
    const reached = [source];
    distance[source] = 0;
    paths[source] = 1;
    for (const v of reached) {
      for (const w of around[v]) {
        if (distance[w] < 0) {
          distance[w] = distance[v] + 1;
          reached.push(w);
        }
        if (distance[w] === distance[v] + 1) paths[w] += paths[v];
      }
    }
    for (const w of reached.slice(1).reverse()) {
      const through = (pairWeight?.(ids[source], ids[w]) ?? 1) + dependency[w];
      for (const v of around[w]) {
        if (distance[v] === distance[w] - 1) dependency[v] += (paths[v] / paths[w]) * through;
      }
      scores[w] += dependency[w] / 2;
    }
  }
  return new Map(ids.map((id, v) => [id, scores[v]]));
}

/** Power iteration over the whole graph; 0.85²⁰⁰ is below 1e-14. */
export function plainPageRank(links) {
  const { ids, around } = numbered(links);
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
