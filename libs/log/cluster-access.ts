// How to reach Kafka and Redis. Secrets come from the environment, since flags show in `ps`.
import { readFileSync } from 'node:fs';
import { InputError, messageOf, quote } from '../grid/errors.js';
import type { KafkaAccess } from './kafka/link.js';
import type { RedisAccess } from './redis/connect.js';

type Environment = Record<string, string | undefined>;

const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

/** The settings `GRIDWARDEN_<service>_…`. An empty one counts as unset. */
function settingsOf(service: string, env: Environment) {
  const nameOf = (setting: string) => `GRIDWARDEN_${service}_${setting}`;
  const text = (setting: string) => env[nameOf(setting)] || undefined;
  function file(setting: string) {
    const path = text(setting);
    try {
      return path && readFileSync(path, 'utf8');
    } catch (error) {
      throw new InputError(`cannot read ${nameOf(setting)}: ${messageOf(error)}`);
    }
  }

  const wanted = text('TLS')?.toLowerCase() ?? 'false';
  if (!['true', '1', 'false', '0'].includes(wanted)) {
    throw new InputError(`${nameOf('TLS')} must be true or false, not ${quote(wanted)}`);
  }
  const files = { ca: file('CA_FILE'), cert: file('CERT_FILE'), key: file('KEY_FILE') };
  if (!files.cert !== !files.key) {
    throw new InputError(`${nameOf('CERT_FILE')} and ${nameOf('KEY_FILE')} go together`);
  }
  const secure = wanted === 'true' || wanted === '1' || files.ca || files.cert;
  return {
    text,
    tls: secure ? files : undefined,
    username: text('USERNAME'),
    password: text('PASSWORD') ?? file('PASSWORD_FILE')?.replace(/\r?\n$/, ''),
  };
}

/** `list` is `HOST:PORT`, or several with commas between. */
export function kafkaAccess(list: string, env: Environment): KafkaAccess {
  const brokers = list.split(',').map((broker) => broker.trim());
  for (const broker of brokers) {
    const port = Number(/^[\w.-]+:(\d+)$/.exec(broker)?.[1]);
    if (!(port > 0 && port < 65536)) {
      // What comes before an @ may be a password.
      const shown = quote(broker.replace(/.*@/s, '…@'));
      throw new InputError(`--kafka takes HOST:PORT, such as 127.0.0.1:9092, not ${shown}`);
    }
  }
  const { text, tls, username, password } = settingsOf('KAFKA', env);
  const named = text('SASL')?.toLowerCase();
  if (!named && !username && !password) return { brokers, tls };
  const mechanism = MECHANISMS.find((known) => known === (named ?? 'plain'));
  if (!mechanism) {
    throw new InputError(
      `GRIDWARDEN_KAFKA_SASL must be one of ${MECHANISMS.join(', ')}, not ${quote(named)}`,
    );
  }
  if (!username || !password) {
    throw new InputError('SASL needs GRIDWARDEN_KAFKA_USERNAME and GRIDWARDEN_KAFKA_PASSWORD');
  }
  return { brokers, tls, sasl: { mechanism, username, password } };
}

/** Scheme, credentials, sentinels, the primary's name, and the database. */
const SENTINEL_URL = /^(rediss?)\+sentinel:\/\/([^/]*@)?([^/@]+)\/([^/]+)(\/\d*)?$/;
const SENTINEL_PORT = 26379;

function sentinelAccess(given: string, env: Environment): RedisAccess {
  const [, scheme, credentials = '', list = '', primary, database = ''] =
    SENTINEL_URL.exec(given) ?? [];
  const hosts = list.split(',');
  if (!hosts.every((host) => URL.canParse(`redis://${host}`) && host !== '')) {
    throw new InputError('--redis takes sentinels as redis+sentinel://HOST:PORT,HOST:PORT/PRIMARY');
  }
  const addresses = hosts.map((host) => {
    const { hostname, port } = new URL(`redis://${host}`);
    return { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || SENTINEL_PORT) };
  });
  const { username, password } = settingsOf('SENTINEL', env);
  return {
    ...redisAccess(`${scheme}://${credentials}${hosts[0]}${database}`, env),
    sentinel: { addresses, primary, username, password },
  };
}

export function redisAccess(given: string, env: Environment): RedisAccess {
  if (/^rediss?\+sentinel:/.test(given)) return sentinelAccess(given, env);
  const url = given.includes('://') ? given : `redis://${given}`;
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (
    !address?.hostname ||
    !/^rediss?:$/.test(address.protocol) ||
    !/^\/?\d*$/.test(address.pathname)
  ) {
    // Not quoted, since it may hold a password.
    throw new InputError(
      '--redis takes a URL such as redis://127.0.0.1:6379, rediss:// for TLS, or redis+sentinel://',
    );
  }
  const { tls, username, password } = settingsOf('REDIS', env);
  return { url, tls, username, password };
}
