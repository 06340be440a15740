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
import { InputError, messageOf, quote } from '../grid/errors.js';
import type { GridEvent } from '../events/events.js';
import type { Alert, EventResult, Report, StreamMessage, Summary } from '../alerts/schemas.js';
import { DEFAULT_URL } from './address.js';
import { RequestError } from './errors.js';
import { resumingStream, type StreamOptions } from './stream.js';

const BUSY_RETRIES = 60;
const BUSY_WAIT_MS = 500;

export interface ClientOptions {
  /** Needed where the monitor has tokens. */
  token?: string;
}

export interface ReadOptions {
  /** Wait until the answer describes this `seq` or later. */
  seq?: number;
}

/** A running monitor, over HTTP and WebSocket. */
export class Client {
  private readonly api: URL;

  constructor(
    url: string = DEFAULT_URL,
    private readonly options: ClientOptions = {},
  ) {
    const full = url.includes('://') ? url.replace(/^ws/, 'http') : `http://${url}`;
    if (!URL.canParse(full) || !/^https?:/.test(full)) {
      throw new InputError(`${quote(url)} is not an address such as ${DEFAULT_URL}`);
    }
    this.api = new URL('api/v1/', full.endsWith('/') ? full : `${full}/`);
  }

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

  /** Any other route, by its path below /api/v1. */
  get<T>(path: string, query: object = {}): Promise<T> {
    return this.json(withQuery(path, query), {});
  }

  /** Runs a study, such as `contingencies` or `powerflow`, on the live state or a past one. */
  study<T>(name: string, options: object = {}, signal?: AbortSignal): Promise<T & { seq: number }> {
    return this.post(name, 'json', JSON.stringify(options), signal);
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

  /** Loads a new edition, given as the text of a native JSON file. */
  load(gridJson: string, { dryRun }: { dryRun?: boolean } = {}): Promise<Revised> {
    return this.json(withQuery('grid', { dryRun }), { method: 'PUT', body: gridJson });
  }

  private post<T>(path: string, subtype: string, body: string, signal?: AbortSignal): Promise<T> {
    const headers = { 'content-type': `application/${subtype}` };
    return this.json(path, { method: 'POST', headers, body, signal });
  }

  private async json<T>(path: string, init: RequestInit): Promise<T> {
    const body = await this.request(path, init);
    try {
      return JSON.parse(body) as T;
    } catch {
      throw RequestError.unreachable(this.api, 'it sent something other than JSON');
    }
  }

  private async request(path: string, init: RequestInit, retries = BUSY_RETRIES): Promise<string> {
    const url = new URL(path, this.api);
    let response: Response;
    let body: string;
    try {
      const headers = new Headers(init.headers);
      if (this.options.token) headers.set('authorization', `Bearer ${this.options.token}`);
      response = await fetch(url, { ...init, headers });
      body = await response.text();
      if (response.ok) return body;
    } catch (error) {
      init.signal?.throwIfAborted();
      throw RequestError.unreachable(url, messageOf((error as Error).cause ?? error));
    }
    // A 429 promises that nothing was taken, so sending again cannot double an event.
    if (response.status !== 429 || retries === 0) throw RequestError.refused(response.status, body);
    await new Promise((resolve) => setTimeout(resolve, BUSY_WAIT_MS));
    return this.request(path, init, retries - 1);
  }
}

/** A tab means the same to JSON as a line end: space outside a string, and a fault inside one. */
function oneLine(text: string): string {
  return text.replace(/[\r\n]/g, '\t').trim() || 'null';
}

type Parameter = string | number | boolean;

function withQuery(path: string, query: object): string {
  // A list repeats its name.
  const given = Object.entries(query).flatMap(
    ([name, value]: [string, Parameter | Parameter[] | undefined]) =>
      value === undefined
        ? []
        : [value].flat().map((item): [string, string] => [name, String(item)]),
  );
  return `${path}?${new URLSearchParams(given).toString()}`;
}
