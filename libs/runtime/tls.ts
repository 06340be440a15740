import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { InputError, messageOf } from '../grid/errors.js';

/** In PEM. The certificate may be followed by those of its authorities. */
export interface Tls {
  cert: string;
  key: string;
}

export function checkTls({ cert, key }: Tls): Tls {
  try {
    if (!cert || !key) throw new Error('one of them is empty');
    createSecureContext({ cert, key });
  } catch (error) {
    throw new InputError(
      `TLS needs a certificate and its own unencrypted key, both in PEM: ${messageOf(error)}`,
    );
  }
  return { cert, key };
}

export function readTls(certFile?: string, keyFile?: string): Tls | undefined {
  if (!certFile && !keyFile) return undefined;
  if (!certFile || !keyFile) throw new InputError('--tls-cert and --tls-key go together');
  const read = (flag: string, path: string) => {
    try {
      return readFileSync(path, 'utf8');
    } catch (error) {
      // The path is not shown, since it may be the key itself.
      throw new InputError(
        `cannot read the file of ${flag}: ${(error as NodeJS.ErrnoException).code}`,
      );
    }
  };
  return checkTls({ cert: read('--tls-cert', certFile), key: read('--tls-key', keyFile) });
}
