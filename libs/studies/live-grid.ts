import type { Change } from '../grid/change.js';
import { installChunk, type GridChunk } from '../grid/chunk.js';
import type { Grid, GridAttributes } from '../grid/grid.js';
import { regionsAround } from '../grid/region.js';
import type { GridObserver } from './study.js';

/**
 * The one owner of a grid under study: it hands the grid to each study, and makes every change.
 *
 *     const live = new LiveGrid(grid);
 *     const study = live.attach((view) => new CentralityStudy(view));
 *     live.apply({ kind: 'line', action: 'outage', id: '7' });
 *     study.run();
 */
export class LiveGrid {
  private readonly observers: GridObserver[] = [];

  constructor(private readonly grid: Grid) {}

  attach<Study extends GridObserver>(create: (view: Grid) => Study): Study {
    const study = create(this.grid);
    this.observers.push(study);
    return study;
  }

  /** The change must be valid. */
  apply(change: Change): void {
    for (const observer of this.observers) observer.beforeChange(change);
    const slot = this.grid.apply(change);
    for (const observer of this.observers) observer.afterChange?.(change, slot);
  }

  setAttributes(attributes: GridAttributes): void {
    this.grid.attributes = attributes;
    for (const observer of this.observers) observer.attributesChanged?.();
  }

  /** No task may run until all the chunks of a region are in. */
  install(chunk: GridChunk): void {
    const slots = installChunk(this.grid, chunk);
    if (chunk.kind === 'bus') this.announceMove(slots);
  }

  dropRegion(busId: string): void {
    const { grid } = this;
    const region = regionsAround(grid, [grid.buses.find(busId)]);
    this.announceMove(region);
    for (const bus of region) grid.removeBus(bus);
  }

  private announceMove(buses: Iterable<number>): void {
    for (const bus of buses) for (const observer of this.observers) observer.busMoved(bus);
  }
}
