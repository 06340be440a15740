import { toNativeJson } from '../formats/json/read.js';
import { MapCache } from './map/cache.js';
import { describe, search } from './map/elements.js';
import { substationAt } from './map/substation.js';
import { supposing } from './map/supposing.js';
import type { PointsQuery } from '../events/telemetry/schemas.js';
import { extentOf } from './map/extent.js';
import type {
  ElementOptions,
  MapOptions,
  MapStudyOptions,
  SearchOptions,
  SubstationOptions,
  TrendOptions,
} from './map/schemas.js';
import type { HistoryTopic, Moment, Query } from './protocol.js';
import type { History, Stretch, WhatIfOptions } from './schemas.js';
import { TrendRecord } from './look-back/trend.js';
import { underNewestRules } from '../events/events.js';
import { InputError } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { linkedRegionsAround } from '../grid/region.js';
import { planRevision } from '../grid/revision.js';
import type { LogRecord } from '../log/ports.js';
import { editionMessages, readEdition } from './edition.js';
import { fork, gridEntries } from './what-if/fork.js';
import { isLong, runStudy, type Job } from './jobs.js';
import { PastAlerts } from './look-back/past-alerts.js';
import { PastGrid } from './look-back/past-grid.js';
import { Timeline } from './look-back/timeline.js';
import { readWhatIf, whatIf } from './what-if/what-if.js';

type Head = Query['head'];

/** Answers questions about any moment, one at a time. A long one is returned as a job instead. */
export class QueryWorker {
  private readonly grids;
  private readonly alerts;
  private readonly journal;
  private readonly mapCache = new MapCache();
  private readonly trend = new TrendRecord();

  constructor(read: (topic: HistoryTopic, from: number) => Promise<LogRecord[]>, spacing?: number) {
    const [readEvents, readAlerts] = [
      (from: number) => read('events', from),
      (from: number) => read('alerts', from),
    ];
    this.grids = new Timeline<number, PastGrid>(() => new PastGrid(), readEvents, spacing);
    this.alerts = new Timeline<Moment & { headStep: number }, PastAlerts>(
      () => new PastAlerts(),
      readAlerts,
      spacing,
    );
    this.journal = this.grids.head.startJournal();
    this.alerts.head.trend = this.trend;
  }

  async answer({ name, options, moment, head }: Query): Promise<string[] | Job> {
    if (name === 'history') return [JSON.stringify(await this.history(moment, head))];
    if (name === 'events') return this.events(options as Stretch, head);
    if (name === 'edition') return editionMessages(options as Uint8Array);
    if (name === 'trend') {
      await this.alerts.seek({ headStep: head.step }, false);
      return [JSON.stringify({ points: this.trend.last((options as TrendOptions).minutes) })];
    }

    const { stages } = await this.gridAt(moment, head);
    const { grid, thresholds } = stages;
    const { seq } = stages.summary;
    if (name === 'map')
      return [JSON.stringify(this.mapCache.update(grid, seq, options as MapOptions))];
    if (name === 'map/study') return mapStudy(grid, seq, options as MapStudyOptions);
    if (name === 'points')
      return [JSON.stringify(stages.router.telemetry.describe(options as PointsQuery, seq))];
    if (name === 'substation')
      return [
        JSON.stringify({ seq, ...substationAt(grid, options as SubstationOptions, thresholds) }),
      ];
    if (name === 'search') {
      return [JSON.stringify({ matches: search(grid, (options as SearchOptions).text) })];
    }
    if (name === 'element') {
      const { element, change } = options as ElementOptions;
      const details = supposing(grid, change, () => describe(grid, element));
      return [JSON.stringify({ ...details, history: this.journal.of(details, seq) })];
    }
    if (name === 'grid') {
      const { attributes } = grid;
      grid.attributes = {
        ...attributes,
        fileReading: undefined,
        exportedAt: { seq, thresholds, points: stages.router.telemetry.exported() },
      };
      try {
        return [toNativeJson(grid)];
      } finally {
        grid.attributes = attributes;
      }
    }
    if (name === 'difference') {
      const { difference } = planRevision(grid, readEdition(options as Uint8Array));
      return [JSON.stringify({ seq, applied: false, difference })];
    }
    if (name === 'whatif') {
      const asked = options as WhatIfOptions;
      const job = { name, fork: fork(stages, readWhatIf(asked)), options: asked } as const;
      return asked.include?.includes('rankings') ? job : [JSON.stringify(whatIf(job.fork, asked))];
    }
    return isLong(name, options)
      ? { name, seq, entries: gridEntries(grid, grid.buses.inOrder()), options }
      : runStudy(name, grid, seq, options, thresholds);
  }

  private async history(moment: Moment, head: Head): Promise<History> {
    const { place, standing } = await this.alerts.seek({ ...moment, headStep: head.step });
    const time = place.eventMs === undefined ? undefined : new Date(place.eventMs).toISOString();
    return { summary: place.summary, time, alerts: [...standing.values()] };
  }

  private async gridAt(moment: Moment, head: Head): Promise<PastGrid> {
    if (moment.seq === undefined && moment.timeMs === undefined)
      return this.grids.seek(head.step, false);
    return this.grids.seek(await this.stepAt(moment, head));
  }

  private async stepAt(moment: Moment, head: Head): Promise<number> {
    return (await this.alerts.seek({ ...moment, headStep: head.step })).place.step;
  }

  /** The accepted events of a stretch, as they were written, each with its place in the log. */
  private async events(stretch: Stretch, head: Head): Promise<string[]> {
    const { from = 0, to = head.seq } = stretch;
    if (from > to) throw new InputError(`from (${from}) is after to (${to})`);
    if (to - from > limits.historyEvents) {
      throw new InputError(
        `a stretch may hold at most ${limits.historyEvents} events; ask for it in parts`,
      );
    }
    const past = await this.gridAt({ seq: from }, head);
    const lines: string[] = [];
    let editionSeq: number | undefined;
    past.onAccepted = ({ value, timeMs }, isEvent) => {
      const { seq } = past.stages.summary;
      if (!isEvent) return void (editionSeq ??= seq);
      const place = `"logSeq":${seq},"logTime":"${new Date(timeMs).toISOString()}"`;
      lines.push(
        `${underNewestRules(value, past.stages.router.rules)
          .trim()
          .slice(0, -1)
          .replace(/[\r\n]/g, ' ')},${place}}\n`,
      );
    };
    try {
      await this.grids.advance(past, await this.stepAt({ seq: to }, head));
    } finally {
      past.onAccepted = undefined;
    }
    if (editionSeq === undefined) return lines;
    throw new InputError(
      `seq ${editionSeq} loaded a new edition of the grid, which is no event; ask for up to ${editionSeq - 1}, or from ${editionSeq}`,
    );
  }
}

/** Studies only the regions that the map shows, however large the rest of the grid is. */
function mapStudy(grid: Grid, seq: number, { study, focus, change }: MapStudyOptions): Job {
  return supposing(grid, change, () => {
    const buses = [...linkedRegionsAround(grid, extentOf(grid, focus).buses)];
    if (buses.length > limits.mapStudyBuses) {
      throw new InputError(`the regions shown hold more than ${limits.mapStudyBuses} buses`);
    }
    return { name: study, seq, entries: gridEntries(grid, grid.buses.sort(buses)), options: {} };
  });
}
