import { open, rename, rm } from 'node:fs/promises';
import { unwritable } from '../formats/output/checks.js';
import { messageOf } from '../grid/errors.js';
import { verifyBackup, type BackupAccount } from '../history/backup/lines.js';
import { Connection } from './connection.js';
import { RequestError } from './errors.js';

export class BackupClient extends Connection {
  /** `path` is written only once the whole backup is on disk and has been read back. */
  async save(path: string): Promise<BackupAccount> {
    const draft = `${path}.part`;
    const cannotWrite = (error: unknown): never => {
      throw unwritable(path, error);
    };
    const file = await open(draft, 'w', 0o600).catch(cannotWrite);
    try {
      for await (const bytes of this.download()) await file.writeFile(bytes).catch(cannotWrite);
      await file.sync();
      const { time, seq, records } = await verifyBackup(draft);
      await rename(draft, path).catch(cannotWrite);
      return { time, seq, records };
    } finally {
      await file.close();
      await rm(draft, { force: true });
    }
  }

  private async *download(): AsyncGenerator<Uint8Array> {
    const response = await this.respond('backup', {});
    try {
      yield* response.body as unknown as AsyncIterable<Uint8Array>;
    } catch (error) {
      throw new RequestError(`the backup broke off (${messageOf(error)}); see the monitor's log`);
    }
  }
}
