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

  /** A successful response, whose body has yet to be read. */
  protected async respond(path: string, init: RequestInit): Promise<Response> {
    const headers = new Headers(init.headers);
    if (this.options.token) headers.set('authorization', `Bearer ${this.options.token}`);
    const response = await this.reach(path, fetch(new URL(path, this.api), { ...init, headers }));
    if (response.ok) return response;
    throw RequestError.refused(response.status, await this.reach(path, response.text()));
  }

  private async requestOnce(path: string, init: RequestInit): Promise<string> {
    return this.reach(path, (await this.respond(path, init)).text());
  }

  private reach<T>(path: string, transfer: Promise<T>): Promise<T> {
    return transfer.catch((error: unknown) => {
      const cause = messageOf((error as Error).cause ?? error);
      throw RequestError.unreachable(new URL(path, this.api), cause);
    });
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
