import { toNativeJson } from '../formats/json/read.js';
import { MapCache } from './map/cache.js';
import { describe } from './map/elements.js';
import { mapAnswer } from './map/answers.js';
import { supposing } from './map/supposing.js';
import type { PointsQuery } from '../events/telemetry/schemas.js';
import { extentOf } from './map/extent.js';
import type { ElementOptions, MapOptions, MapStudyOptions, TrendOptions } from './map/schemas.js';
import type { Archive, Query, ReadHistory } from './protocol.js';
import type { AsOf, Stretch, WhatIfOptions } from './schemas.js';
import { InputError } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { linkedRegionsAround } from '../grid/region.js';
import { planRevision } from '../grid/revision.js';
import { DroppedError } from '../log/ports.js';
import type { Thresholds } from '../alerts/thresholds.js';
import { liveFlowOptions } from '../studies/security/live/model.js';
import { editionMessages, readEdition } from './edition.js';
import { fork, gridEntries } from './what-if/fork.js';
import { isLong, runStudy, withAsOf, type Job } from './jobs.js';
import { exportedEvents } from './look-back/exported-events.js';
import { LookBack } from './look-back/look-back.js';
import type { PastGrid } from './look-back/past-grid.js';
import type { NewestFlow } from './look-back/trend.js';
import type { JournalOptions } from '../alerts/incidents/schemas.js';
import { originsAt, type OriginOptions } from './shift/outages.js';
import { readWhatIf, whatIf } from './what-if/what-if.js';

/** For a log without snapshots. */
const NO_ARCHIVE: Archive = {
  kept: () => Promise.resolve({ whole: true, snapshots: [] }),
  section: () => Promise.resolve(new Map()),
};

/** Answers questions about any moment, one at a time. A long one is returned as a job instead. */
export class QueryWorker {
  private readonly lookBack: LookBack;
  private readonly mapCache = new MapCache();

  constructor(read: ReadHistory, spacing?: number, archive = NO_ARCHIVE) {
    this.lookBack = new LookBack(read, archive, spacing);
  }

  async answer(query: Query): Promise<string[] | Job> {
    const { name, options, moment, head } = query;
    if (name === 'edition') return editionMessages(options as Uint8Array);
    const isAboutPast = name === 'events' || (moment.seq ?? moment.timeMs) !== undefined;
    await this.lookBack.prepare(head, isAboutPast);
    try {
      return await this.answerPrepared(query);
    } catch (error) {
      if (!(error instanceof DroppedError)) throw error;
      // Retention may have overtaken the reading.
      await this.lookBack.prepare(head, true);
      return this.answerPrepared(query);
    }
  }

  private async answerPrepared(query: Query): Promise<string[] | Job> {
    const { name, options, moment, head } = query;
    const { lookBack } = this;
    const { timelines } = lookBack;
    if (name === 'history') return [JSON.stringify(await lookBack.history(moment, head))];
    if (name === 'events') return exportedEvents(lookBack, options as Stretch, head);
    if (name === 'trend' || name === 'trend/flow') {
      await timelines.alerts.seek({ headStep: head.step, headCursor: head.cursor }, false);
      await timelines.complete('trend');
      const { trend } = timelines;
      const { minutes, newest } = options as TrendOptions & { newest?: NewestFlow };
      const points = name === 'trend' ? trend.last(minutes) : trend.lastFlows(minutes, newest);
      return [JSON.stringify({ points })];
    }
    if (name === 'element' || name === 'journal') await timelines.complete('journal');
    const { past, asOf } = await lookBack.gridAt(moment, head);
    const answer = this.answerAbout(past, query, asOf);
    if (!asOf || name === 'grid') return answer;
    return Array.isArray(answer) ? withAsOf(answer, asOf) : { ...answer, asOf };
  }

  private answerAbout(past: PastGrid, { name, options }: Query, asOf?: AsOf): string[] | Job {
    const { stages } = past;
    const { grid, thresholds } = stages;
    const { seq } = stages.summary;
    if (name === 'map') {
      const cache = asOf ? new MapCache() : this.mapCache;
      return [JSON.stringify(cache.update(grid, seq, options as MapOptions))];
    }
    if (name === 'map/study') return mapStudy(grid, seq, options as MapStudyOptions, thresholds);
    const { journal } = this.lookBack.timelines.notes;
    if (name === 'journal') return [JSON.stringify(journal.page(options as JournalOptions))];
    if (name === 'outages')
      return [JSON.stringify(originsAt(grid, seq, past.onsets, options as OriginOptions))];
    if (name === 'points')
      return [JSON.stringify(stages.router.telemetry.describe(options as PointsQuery, seq))];
    const quick = mapAnswer(name, options, { grid, seq, thresholds });
    if (quick) return [JSON.stringify(quick)];
    if (name === 'element') {
      const { element, change } = options as ElementOptions;
      const details = supposing(grid, change, () => describe(grid, element));
      return [
        JSON.stringify({
          ...details,
          history: journal.of(details, seq),
        }),
      ];
    }
    if (name === 'grid') {
      const { attributes } = grid;
      grid.attributes = {
        ...attributes,
        fileReading: undefined,
        exportedAt: { seq, asOf, thresholds, points: stages.router.telemetry.exported() },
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
}

/** Studies only the regions that the map shows, however large the rest of the grid is. */
function mapStudy(
  grid: Grid,
  seq: number,
  { study, focus, change }: MapStudyOptions,
  thresholds: Thresholds,
): Job {
  return supposing(grid, change, () => {
    const buses = [...linkedRegionsAround(grid, extentOf(grid, focus).buses)];
    if (buses.length > limits.mapStudyBuses) {
      throw new InputError(`the regions shown hold more than ${limits.mapStudyBuses} buses`);
    }
    const options = study === 'powerflow' ? liveFlowOptions(thresholds) : {};
    return { name: study, seq, entries: gridEntries(grid, grid.buses.sort(buses)), options };
  });
}
