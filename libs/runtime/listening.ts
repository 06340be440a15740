import type { AddressInfo, Server } from 'node:net';
import { InputError, messageOf } from '../grid/errors.js';
import type { Tls } from './tls.js';

export interface Address {
  host: string;
  port: number;
  tls?: Tls;
}

export function cannotListen({ host, port }: Address, error: unknown): InputError {
  const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
  const reason = taken ? 'the port is in use; choose another with --port' : messageOf(error);
  return new InputError(`cannot listen on ${host}:${port}: ${reason}`);
}

export function urlOf(server: Server, { host, tls }: Address): string {
  const { port } = server.address() as AddressInfo;
  return `${tls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${port}`;
}
