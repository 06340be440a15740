import { retry } from '../concurrency/retry.js';
import { InputError, messageOf, quote } from '../grid/errors.js';
import { DEFAULT_URL } from './address.js';
import { RequestError } from './errors.js';

const BUSY_RETRIES = 60;
const BUSY_BACKOFF = { firstMs: 500, longestMs: 500 };

export interface ClientOptions {
  /** Needed where the monitor has tokens. */
  token?: string;
}

/** HTTP requests to a monitor. The classes that extend it have the routes. */
export class Connection {
  protected readonly api: URL;

  constructor(
    url: string = DEFAULT_URL,
    protected readonly options: ClientOptions = {},
  ) {
    const full = url.includes('://') ? url.replace(/^ws/, 'http') : `http://${url}`;
    // Neither is quoted, as `fetch` would do.
    if (/^[^/]*\/\/[^/]*@/.test(full))
      throw new InputError('give the token apart from the address, as GRIDWARDEN_TOKEN');
    if (/[^ -~]/.test(options.token?.trim() ?? ''))
      throw new InputError('the token holds a character that no token has');
    if (!URL.canParse(full) || !/^https?:/.test(full)) {
      throw new InputError(`${quote(url)} is not an address such as ${DEFAULT_URL}`);
    }
    this.api = new URL('api/v1/', full.endsWith('/') ? full : `${full}/`);
  }

  /** Any other route, by its path below /api/v1. */
  get<T>(path: string, query: object = {}): Promise<T> {
    return this.json(withQuery(path, query), {});
  }

  protected post<T>(path: string, subtype: string, body: string, signal?: AbortSignal): Promise<T> {
    const headers = { 'content-type': `application/${subtype}` };
    return this.json(path, { method: 'POST', headers, body, signal });
  }

  protected async json<T>(path: string, init: RequestInit): Promise<T> {
    const body = await this.request(path, init);
    try {
      return JSON.parse(body) as T;
    } catch {
      throw RequestError.unreachable(this.api, 'it sent something other than JSON');
    }
  }

  protected request(path: string, init: RequestInit): Promise<string> {
    return retry(() => this.requestOnce(path, init), {
      backoff: BUSY_BACKOFF,
      signal: init.signal ?? undefined,
      onFailure(error, failures) {
        // A 429 promises that nothing was taken, so sending again cannot double an event.
        if ((error as RequestError).status !== 429 || failures > BUSY_RETRIES) throw error;
      },
    });
  }

  private async requestOnce(path: string, init: RequestInit): Promise<string> {
    const url = new URL(path, this.api);
    let response: Response;
    let body: string;
    try {
      const headers = new Headers(init.headers);
      if (this.options.token) headers.set('authorization', `Bearer ${this.options.token}`);
      response = await fetch(url, { ...init, headers });
      body = await response.text();
    } catch (error) {
      throw RequestError.unreachable(url, messageOf((error as Error).cause ?? error));
    }
    if (!response.ok) throw RequestError.refused(response.status, body);
    return body;
  }
}

type Parameter = string | number | boolean;

export function withQuery(path: string, query: object): string {
  // A list repeats its name.
  const given = Object.entries(query).flatMap(
    ([name, value]: [string, Parameter | Parameter[] | undefined]) =>
      value === undefined
        ? []
        : [value].flat().map((item): [string, string] => [name, String(item)]),
  );
  return `${path}?${new URLSearchParams(given).toString()}`;
}
