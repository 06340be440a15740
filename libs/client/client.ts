import type { Observable } from 'rxjs';
import type {
  History,
  MomentOptions,
  Revised,
  Stretch,
  WhatIf,
  WhatIfOptions,
} from '../history/schemas.js';
import type { AlertFilter } from '../alerts/filter.js';
import type { GridEvent } from '../events/events.js';
import type { Alert, EventResult, Report, StreamMessage, Summary } from '../alerts/schemas.js';
import type {
  Point,
  PointMapReport,
  Points,
  PointsQuery,
  PointValue,
  Rejection,
} from '../events/telemetry/schemas.js';
import { withQuery } from './connection.js';
import { OperatorClient } from './operator-client.js';
import { resumingStream, type StreamOptions } from './stream.js';

export interface ReadOptions {
  /** Wait until the answer describes this `seq` or later. */
  seq?: number;
}

/** A running monitor, over HTTP and WebSocket. */
export class Client extends OperatorClient {
  /** Resolves once the events are durable, with one result each. A string is an event's JSON. */
  async send(events: GridEvent | (GridEvent | string)[]): Promise<EventResult[]> {
    const list = Array.isArray(events) ? events : [events];
    if (list.length === 0) return [];
    const body = list.map((event) =>
      typeof event === 'string' ? oneLine(event) : JSON.stringify(event),
    );
    const answer = await this.post<{ results: EventResult[] }>(
      'events',
      'x-ndjson',
      body.join('\n'),
    );
    return answer.results;
  }

  summary(options?: ReadOptions): Promise<Summary> {
    return this.get('summary', options);
  }

  report(options?: ReadOptions): Promise<Report> {
    return this.get('report', options);
  }

  /** Those that stand, or await acknowledgement. */
  async alerts(options?: ReadOptions): Promise<Alert[]> {
    return (await this.get<{ alerts: Alert[] }>('alerts', options)).alerts;
  }

  async acknowledge(id: string, who: { by?: string; note?: string } = {}): Promise<void> {
    await this.post(`alerts/${encodeURIComponent(id)}/ack`, 'json', JSON.stringify(who));
  }

  /** Acknowledges several at once. Those that are no longer listed are passed over. */
  async acknowledgeAll(ids: string[], who: { by?: string; note?: string } = {}): Promise<void> {
    await this.post('alerts/ack', 'json', JSON.stringify({ ...who, ids }));
  }

  /** Sets one occurrence aside for a time; 0 minutes brings it back. */
  async shelve(
    id: string,
    shelving: { minutes: number; reason?: string; by?: string },
  ): Promise<void> {
    await this.post(`alerts/${encodeURIComponent(id)}/shelve`, 'json', JSON.stringify(shelving));
  }

  stream(options: StreamOptions & { filter?: AlertFilter } = {}): Observable<StreamMessage> {
    const url = new URL(withQuery('stream', options.filter ?? {}), this.api);
    url.protocol = url.protocol.replace('http', 'ws');
    return resumingStream(url, options, this.options.token);
  }

  /** What some events would do, to the live state or a past one. Nothing is changed. */
  whatIf(
    events: GridEvent[],
    options: Omit<WhatIfOptions, 'events'> & MomentOptions = {},
  ): Promise<WhatIf> {
    return this.post('whatif', 'json', JSON.stringify({ ...options, events }));
  }

  /** The summary and the alerts that stood at a moment. */
  history(moment: MomentOptions = {}): Promise<History> {
    return this.get('history', moment);
  }

  /** The grid at a moment, as the text of a native JSON file. */
  pastGrid(moment: MomentOptions = {}): Promise<string> {
    return this.request(withQuery('history/grid', moment), {});
  }

  /** The accepted events of a stretch, as JSON Lines. */
  pastEvents(stretch: Stretch = {}): Promise<string> {
    return this.request(withQuery('history/events', stretch), {});
  }

  /** Newest first. */
  async rejections(options: { limit?: number } = {}): Promise<Rejection[]> {
    return (await this.get<{ rejections: Rejection[] }>('rejections', options)).rejections;
  }

  /** The state of the feed, and of the points that match. */
  points(query: PointsQuery & MomentOptions = {}): Promise<Points> {
    return this.get('points', query);
  }

  /** Replaces the point map. */
  loadPoints(points: Point[]): Promise<PointMapReport> {
    return this.json('points', { method: 'PUT', body: JSON.stringify({ points }) });
  }

  /** Sets a point by hand, until it is released. */
  override(
    point: string,
    value: PointValue,
    who: { by?: string; reason?: string } = {},
  ): Promise<EventResult> {
    return this.post('points/override', 'json', JSON.stringify({ ...who, point, value }));
  }

  release(point: string, who: { by?: string; reason?: string } = {}): Promise<EventResult> {
    return this.post('points/release', 'json', JSON.stringify({ ...who, point }));
  }

  /** Loads a new edition, given as the text of a native JSON file. */
  load(gridJson: string, { dryRun }: { dryRun?: boolean } = {}): Promise<Revised> {
    return this.json(withQuery('grid', { dryRun }), { method: 'PUT', body: gridJson });
  }
}

/** A tab means the same to JSON as a line end: space outside a string, and a fault inside one. */
function oneLine(text: string): string {
  return text.replace(/[\r\n]/g, '\t').trim() || 'null';
}
