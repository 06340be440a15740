import type { FastifyRequest } from 'fastify';
import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import type { Config, Role } from '../../libs/runtime/config.js';
import { InputError, quote } from '../../libs/grid/errors.js';
import { limits } from '../../libs/grid/limits.js';
import { HttpError } from './http-error.js';

export interface Caller {
  role: Role;
  name?: string;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Who may use a route. If absent: a viewer may GET, and all else needs an operator. */
    role?: Role | 'any';
  }
  interface FastifyRequest {
    caller: Caller;
  }
}

/** Browsers cannot set a header on a WebSocket, so they offer the token as a subprotocol. */
const TOKEN_PROTOCOL = /(?:^|,)\s*bearer\.([\w-]+)/;

const isLoopback = (host: string) => /^(localhost|127(\.\d+){3}|::1)$/.test(host);

/** Tokens are looked up by hash, so that the time of a look-up tells nothing of them. */
const digest = (token: string) => createHash('sha256').update(token).digest('base64');

function nameIn(authority: string): string {
  const host = URL.canParse(`http://${authority}`) ? new URL(`http://${authority}`).hostname : '';
  return host.replace(/^\[|\]$/g, '');
}

export function requireTokensBeyondLoopback(host: string, { tokens = [] }: Config): void {
  if (isLoopback(host) || tokens.length > 0) return;
  throw new InputError(
    `listening on ${host} needs tokens: give --config, or set GRIDWARDEN_TOKENS`,
  );
}

/** Decides whether a request may go on, and says who made it. */
export class Access {
  private readonly callers: Map<string, Caller>;
  private readonly hosts: Set<string>;
  /** Requests by address, in the present second. */
  private readonly requests = new Map<string, number>();
  private second = 0;
  /** Parsing a Host costs more than the rest of this, and it is nearly always the same. */
  private knownHost: string | undefined;

  constructor({ tokens = [], hosts = [] }: Config) {
    this.callers = new Map(tokens.map(({ token, role, name }) => [digest(token), { role, name }]));
    this.hosts = new Set(hosts.map(nameIn));
  }

  admit(request: FastifyRequest): Caller {
    const needed =
      request.routeOptions.config.role ??
      (['GET', 'HEAD'].includes(request.method) ? 'viewer' : 'operator');
    this.checkHost(request);
    this.checkOrigin(request);
    const caller = this.identify(request);
    // Events have a rate limit of their own.
    if (needed !== 'producer' || caller === undefined) this.count(request.ip);
    if (caller === undefined)
      throw new HttpError(401, 'a valid token is needed, as "Authorization: Bearer TOKEN"');
    const { role } = caller;
    const allowed =
      needed === 'any' || role === needed || (needed === 'viewer' && role === 'operator');
    if (allowed || this.callers.size === 0) return caller;
    throw new HttpError(403, `this needs the ${needed} role, and the token has the ${role} role`);
  }

  /** A page can point a name of its own at loopback, and then counts as the same origin. */
  private checkHost({ headers: { host = '' }, socket }: FastifyRequest): void {
    if (host === this.knownHost) return;
    const name = nameIn(host);
    const own = socket.localAddress?.replace(/^::ffff:/, '');
    if (!(
      isLoopback(name) ||
      name === own ||
      name === hostname().toLowerCase() ||
      this.hosts.has(name)
    )) {
      throw new HttpError(403, `the host ${quote(host)} is not among the configured hosts`);
    }
    this.knownHost = host;
  }

  /** Any page can make a browser post to loopback, or open a WebSocket there. */
  private checkOrigin({ headers: { origin, host } }: FastifyRequest): void {
    if (origin === undefined) return;
    const from = URL.canParse(origin) ? new URL(origin).host : undefined;
    if (from !== undefined && (from === host || this.hosts.has(nameIn(from)))) return;
    throw new HttpError(403, `requests from pages of ${quote(origin)} are not allowed`);
  }

  private identify({ headers }: FastifyRequest): Caller | undefined {
    if (this.callers.size === 0) return { role: 'operator' };
    const offered = TOKEN_PROTOCOL.exec(headers['sec-websocket-protocol'] ?? '')?.[1];
    const token =
      /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ??
      Buffer.from(offered ?? '', 'base64url').toString();
    return this.callers.get(digest(token));
  }

  private count(address: string): void {
    const second = Math.floor(performance.now() / 1000);
    if (second !== this.second) this.requests.clear();
    this.second = second;
    const count = (this.requests.get(address) ?? 0) + 1;
    this.requests.set(address, count);
    if (count > limits.requestsPerSecond) {
      throw new HttpError(
        429,
        `over ${limits.requestsPerSecond} requests a second from one address`,
      );
    }
  }
}
