import { Redis } from 'ioredis';
import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { backoffMs } from '../../concurrency/retry.js';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';

export interface RedisAccess {
  /** `redis://`, or `rediss://` for TLS. */
  url: string;
  username?: string;
  password?: string;
  tls?: Pick<ConnectionOptions, 'ca' | 'cert' | 'key'>;
}

const BACKOFF = { firstMs: 50, longestMs: 1000 };
const RESEND = 2;

/** Resolves once Redis answers. From then on, commands wait out any loss of the connection. */
export function connectRedis(
  { url, username, password, tls }: RedisAccess,
  onTrouble: (reason: string) => void,
): Promise<Redis> {
  const address = new URL(url);
  const { hostname, port, protocol, pathname } = address;
  const host = hostname.replace(/^\[|\]$/g, '');
  const redis = new Redis({
    host,
    port: Number(port || 6379),
    db: Number(pathname.slice(1)),
    username: username ?? (decodeURIComponent(address.username) || undefined),
    password: password ?? (decodeURIComponent(address.password) || undefined),
    tls:
      tls || protocol === 'rediss:'
        ? { ...tls, servername: isIP(host) ? undefined : host }
        : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: (failures) => backoffMs(BACKOFF, failures),
    // After a failover, the address leads to the new primary.
    reconnectOnError: (error) => error.message.startsWith('READONLY') && RESEND,
  });
  return new Promise((resolve, reject) => {
    let reason = 'it does not answer';
    const giveUp = () => {
      clearTimeout(timer);
      redis.disconnect();
      // The URL itself may hold the password.
      reject(new InputError(`cannot use Redis at ${address.host}: ${reason}`));
    };
    const timer = setTimeout(giveUp, limits.connectMs);
    let starting = true;
    redis.on('error', (error: Error & { code?: string }) => {
      reason = error.message || (error.code ?? reason);
      if (starting && /^(NOAUTH|WRONGPASS|ERR)|certificate/.test(reason)) giveUp();
      else onTrouble(reason);
    });
    redis.once('ready', () => {
      starting = false;
      clearTimeout(timer);
      resolve(redis);
    });
  });
}
