// Holds a lane's controllers at their reactive limits and releases them, by the scalar solver's rule.
import { FEW_RELEASES, hasRange, isFirmlyHeld, weightIn, type Controller } from '../controllers.js';
import type { Lane, LaneNode } from './lane.js';
import type { Mismatch } from './mismatch.js';
import type { Schedule } from './schedule.js';

/** By how much a limit or a set point must be passed, in per unit. */
export interface Margins {
  q: number;
  vm: number;
}

/** `doubtful`: the outcome would depend on the order of switching, so the scalar solver must decide. */
export type Switching = 'none' | 'switched' | 'doubtful';

export function switchAtLimits(lane: Lane, mismatch: Mismatch, margins: Margins): Switching {
  const { nodes, change } = lane;
  for (const node of mismatch.outOfBand(lane.index, margins.q)) {
    if (!nodes.has(node) && !change.dead.includes(node)) lane.measure(lane.touch(node));
  }
  const wanted: [LaneNode, number][] = [];
  for (const at of nodes.values()) {
    const one = at.schedule.controller;
    const limit = one ? wantedLimit(lane, at, one, margins) : 0;
    if (limit !== at.limit) wanted.push([at, limit]);
  }
  if (wanted.length === 0) return 'none';
  for (const [at, limit] of wanted) {
    if (limit === 0 && ++at.releases > FEW_RELEASES) return 'doubtful';
    at.limit = limit;
  }
  for (const [at] of wanted) {
    const one = at.schedule.controller!;
    for (const { node } of one.group ?? [one]) lane.restate(nodes.get(node)!);
  }
  lane.amend();
  return 'switched';
}

export function isFirm({ nodes, change }: Lane, schedule: Schedule): boolean {
  const counts = { ...schedule.counts };
  const count = (one: Controller | undefined, limit: number | undefined, by: number) => {
    if (one && (limit === 0 || hasRange(one))) counts[limit === 0 ? 'free' : 'held'] += by;
  };
  for (const node of [...nodes.keys(), ...change.dead]) {
    const before = schedule.sources.get(node)?.controller;
    count(before, before?.limit, -1);
  }
  for (const at of nodes.values()) count(at.schedule.controller, at.limit, 1);
  return isFirmlyHeld(counts);
}

function wantedLimit(lane: Lane, at: LaneNode, one: Controller, margins: Margins): number {
  const limitAt = (q: number, margin: number) =>
    q > one.maxQ + margin ? 1 : q < one.minQ - margin ? -1 : 0;
  if (at.limit === 0) return limitAt(at.q - one.otherQ, margins.q);
  if (!hasRange(one)) return at.limit;
  const free = one.group?.find(({ node }) => lane.nodes.get(node)!.limit === 0);
  if (!free) return at.limit * (lane.vmAt(one.target) - one.vm) > margins.vm ? 0 : at.limit;
  const weigh = weightIn(one.group!);
  const due = ((lane.nodes.get(free.node)!.q - free.otherQ) * weigh(one)) / weigh(free);
  const returns = at.limit > 0 ? due < one.maxQ - margins.q : due > one.minQ + margins.q;
  return returns ? 0 : at.limit;
}
