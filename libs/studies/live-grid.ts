import { NONE } from '../graph/arrays/lists.js';
import type { Change } from '../grid/change.js';
import { installChunk, type GridChunk } from '../grid/chunk.js';
import type { Grid, GridAttributes } from '../grid/grid.js';
import { regionsAround } from '../grid/region.js';
import { isNodeBreaker } from '../topology/bus-branch/bus-branch.js';
import { Contraction } from '../topology/bus-branch/contraction.js';
import type { GridObserver } from './study.js';

/**
 * The one owner of a grid under study: it hands each study the grid's electrical buses, and makes
 * every change.
 *
 *     const live = new LiveGrid(grid);
 *     const study = live.attach((view) => new CentralityStudy(view));
 *     live.apply({ kind: 'line', action: 'outage', id: '7' });
 *     study.run();
 */
export class LiveGrid {
  /**
   * Set once a bus-branch grid gains a switch or a node. Such a grid is its own view, which spares
   * a copy, so its studies must then start again on a new LiveGrid.
   */
  outgrown = false;
  private observers: GridObserver[] = [];
  private readonly viewObservers: GridObserver[] = [];
  private readonly contraction: Contraction | undefined;
  private arriving: number[] = [];

  constructor(private readonly grid: Grid) {
    if (!isNodeBreaker(grid)) return;
    const { viewObservers } = this;
    this.contraction = new Contraction(grid, undefined, {
      beforeChange: (change) => viewObservers.forEach((study) => study.beforeChange(change)),
      afterChange: (change, slot) =>
        viewObservers.forEach((study) => study.afterChange?.(change, slot)),
      attributesChanged: () => viewObservers.forEach((study) => study.attributesChanged?.()),
    });
  }

  attach<Study extends GridObserver>(create: (view: Grid) => Study): Study {
    const study = create(this.contraction?.grid ?? this.grid);
    (this.contraction && !study.followsSwitches ? this.viewObservers : this.observers).push(study);
    return study;
  }

  /** The change must be valid. */
  apply(change: Change): void {
    this.settle();
    if (change.kind === 'switch' || change.attributes?.nodeType === 'node') this.meetNodes();
    for (const observer of this.observers) observer.beforeChange(change);
    const slot = (this.contraction ?? this.grid).apply(change);
    for (const observer of this.observers) observer.afterChange?.(change, slot);
  }

  setAttributes(attributes: GridAttributes): void {
    this.grid.attributes = attributes;
    if (this.arriving.length === 0) this.contraction?.admit([]);
    for (const observer of this.observers) observer.attributesChanged?.();
  }

  /** No task may run until all the chunks of a region are in, and `settle` has been called. */
  install(chunk: GridChunk): void {
    const hasNodes = chunk.notes?.some((notes) => notes?.nodeType === 'node');
    if (chunk.kind === 'switch' || hasNodes) this.meetNodes();
    const slots = installChunk(this.grid, chunk);
    if (chunk.kind !== 'bus') return;
    announceMove(this.observers, slots);
    if (this.contraction) for (const node of slots) this.arriving.push(node);
  }

  /** Adds the regions that have been installed to the view. */
  settle(): void {
    if (this.arriving.length > 0) this.contraction!.admit(this.arriving.splice(0));
  }

  dropRegion(busId: string): void {
    this.settle();
    const { grid, contraction } = this;
    const region = regionsAround(grid, [grid.buses.find(busId)]);
    announceMove(this.observers, region);
    if (contraction) {
      const buses = new Set([...region].map((node) => contraction.busOf(node)));
      buses.delete(NONE);
      announceMove(this.viewObservers, buses);
      contraction.dismiss(region);
    }
    for (const bus of region) grid.removeBus(bus);
  }

  private meetNodes(): void {
    if (this.contraction) return;
    this.outgrown = true;
    this.observers = [];
  }
}

function announceMove(observers: GridObserver[], buses: Iterable<number>): void {
  for (const bus of buses) for (const observer of observers) observer.busMoved(bus);
}
