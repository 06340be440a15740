import { BackupClient } from '../../../libs/client/backup.js';
import { counted } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';

export async function run(file: string, flags: { url: string; json?: boolean }): Promise<void> {
  const client = new BackupClient(flags.url, { token: process.env.GRIDWARDEN_TOKEN });
  const account = await client.save(file);
  const text = `${file} holds the monitor at seq ${account.seq}, in ${counted(account.records, 'record')}`;
  await write(`${flags.json ? JSON.stringify({ file, ...account }) : text}\n`);
}
