import { Client } from '../../../libs/client/client.js';

export interface StretchFlags {
  url: string;
  from?: number;
  to?: number;
}

/** The token comes from the environment, since a flag would show in the list of processes. */
export function connect({
  url,
  token = process.env.GRIDWARDEN_TOKEN,
}: {
  url: string;
  token?: string;
}): Client {
  return new Client(url, { token });
}
