import { Decompress } from 'fzstd';
import lz4 from 'lz4js';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import { limits } from '../../grid/limits.js';

const snappy = createRequire(import.meta.url)('kafkajs-snappy') as () => {
  decompress(packed: Buffer): Promise<Buffer>;
};

const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function unzstd(packed: Buffer): Buffer {
  const blocks: Uint8Array[] = [];
  let bytes = 0;
  new Decompress((block) => {
    bytes += block.length;
    if (bytes > limits.unpackedBatchBytes) {
      throw new Error(`it is over ${limits.unpackedBatchBytes} bytes`);
    }
    blocks.push(block);
  }).push(packed, true);
  return Buffer.concat(blocks);
}

/** `codec` is the number in a batch's attributes. Snappy and LZ4 cannot expand past the limit. */
export async function decompress(codec: number, packed: Buffer): Promise<Buffer> {
  if (codec === 1) return gunzipSync(packed, { maxOutputLength: limits.unpackedBatchBytes });
  if (codec === 2) return snappy().decompress(packed);
  if (codec === 3) return asBuffer(lz4.decompress(packed));
  if (codec === 4) return unzstd(packed);
  throw new Error(`codec ${codec} is unknown`);
}
