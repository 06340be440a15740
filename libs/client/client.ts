import type { Observable } from 'rxjs';
import { InputError, messageOf, quote } from '../model/errors.js';
import type { GridEvent } from '../model/events.js';
import type { Alert, EventResult, Report, StreamMessage, Summary } from '../model/schemas.js';
import { DEFAULT_URL } from './address.js';
import { RequestError } from './errors.js';
import { resumingStream, type StreamOptions } from './stream.js';

const BUSY_RETRIES = 60;
const BUSY_WAIT_MS = 500;

export interface ReadOptions {
  /** Wait until the answer describes this `seq` or later. */
  seq?: number;
}

/** A running monitor, over HTTP and WebSocket. */
export class Client {
  private readonly api: URL;

  constructor(url: string = DEFAULT_URL) {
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

  stream(options: StreamOptions = {}): Observable<StreamMessage> {
    const url = new URL('stream', this.api);
    url.protocol = url.protocol.replace('http', 'ws');
    return resumingStream(url, options);
  }

  private get<T>(path: string, { seq }: ReadOptions = {}): Promise<T> {
    return this.request(seq === undefined ? path : `${path}?seq=${seq}`, {});
  }

  private post<T>(path: string, subtype: string, body: string): Promise<T> {
    const headers = { 'content-type': `application/${subtype}` };
    return this.request(path, { method: 'POST', headers, body });
  }

  private async request<T>(path: string, init: RequestInit, retries = BUSY_RETRIES): Promise<T> {
    const url = new URL(path, this.api);
    let response: Response;
    let body: string;
    try {
      response = await fetch(url, init);
      body = await response.text();
      if (response.ok) return JSON.parse(body) as T;
    } catch (error) {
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
