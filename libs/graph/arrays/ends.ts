// Edge `e` has two ends: `2e` at its from vertex, and `2e + 1` at its to vertex.

export const edgeOf = (end: number): number => end >> 1;

/** 0 at the from vertex, 1 at the to vertex. */
export const sideOf = (end: number): number => end & 1;

export const oppositeOf = (end: number): number => end ^ 1;
