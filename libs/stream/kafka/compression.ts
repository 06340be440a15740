import { Decompress } from 'fzstd';
import lz4 from 'lz4js';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import { limits } from '../../model/limits.js';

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

/** By the number that a batch's attributes give. Snappy and LZ4 cannot expand past the limit. */
export const decompressors: ((packed: Buffer) => Buffer | Promise<Buffer>)[] = [
  (plain) => plain,
  (packed) => gunzipSync(packed, { maxOutputLength: limits.unpackedBatchBytes }),
  (packed) => snappy().decompress(packed),
  (packed) => asBuffer(lz4.decompress(packed)),
  unzstd,
];
