// The WebAssembly that is built from assembly/, and the memory that it works on.
import { readFileSync } from 'node:fs';

export const LANES = 8;
/** In numbers: a node's voltage or step is `LANES` of its first part, then `LANES` of its second. */
export const NODE_STRIDE = 2 * LANES;

type Loop = (...addressesAndCounts: number[]) => number;

/** assembly/ says what each takes. */
export type Loops = Record<
  | 'eliminateRow'
  | 'solveBlocks'
  | 'factorDecoupled'
  | 'solveDecoupled'
  | 'measureNodes'
  | 'moveNodes'
  | 'factorJacobian'
  | 'mismatchAtLoads'
  | 'mismatchAtSources'
  | 'shareSlack'
  | 'measureMismatch'
  | 'sweepForward'
  | 'sweepBackward'
  | 'solvePath'
  | 'clearPath'
  | 'dotDense'
  | 'dotLane'
  | 'addToLane'
  | 'resetLane'
  | 'findOverloads'
  | 'readVoltages',
  Loop
>;

/** Node.js has this global, but its types come only with the browser's. */
declare const WebAssembly:
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
      Instance: new (module: object, imports: object) => { exports: Loops };
    }
  | undefined;

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;
/** Addresses are kept in signed integers. */
const MOST_BYTES = 2 ** 31 - 1;

/** Null where the runtime has no WebAssembly, or the processor no SIMD. */
let compiled: object | null | undefined;

function compile(): object | null {
  const fromSource = import.meta.url.endsWith('.ts');
  const file = fromSource ? '../../../dist/libs/powerflow/simd/kernel.wasm' : 'kernel.wasm';
  const bytes = readFileSync(new URL(file, import.meta.url));
  const runs = typeof WebAssembly !== 'undefined' && WebAssembly.validate(bytes);
  return runs ? new WebAssembly.Module(bytes) : null;
}

/** An array's address, for the loops, is its `byteOffset`. The memory never grows, so arrays stay valid. */
export class Kernel {
  private used = CACHE_LINE_BYTES;

  private constructor(
    readonly loops: Loops,
    private readonly buffer: ArrayBuffer,
  ) {}

  /** Undefined if it cannot run here. Bytes that are never written take no real memory. */
  static create(bytes: number): Kernel | undefined {
    if (compiled === undefined) compiled = compile();
    if (compiled === null || bytes > MOST_BYTES) return undefined;
    const pages = Math.ceil(bytes / PAGE_BYTES);
    try {
      const memory = new WebAssembly!.Memory({ initial: pages, maximum: pages });
      const { exports } = new WebAssembly!.Instance(compiled, { env: { memory } });
      return new Kernel(exports, memory.buffer);
    } catch (error) {
      // A limit on address space can refuse the memory.
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  /** Gives up all its arrays, if it has this many bytes. The next ones do not start as zeros. */
  reuse(bytes: number): boolean {
    if (bytes > this.buffer.byteLength) return false;
    this.used = CACHE_LINE_BYTES;
    return true;
  }

  /** Returns the copy's address. */
  copy(array: Int32Array | Float64Array): number {
    const { length } = array;
    const inside = array instanceof Int32Array ? this.integers(length) : this.doubles(length);
    inside.set(array);
    return inside.byteOffset;
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  singles(length: number): Float32Array {
    return new Float32Array(this.buffer, this.reserve(4 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * length), length);
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.buffer, this.reserve(length), length);
  }

  /** Two views of one array, for records that mix doubles and integers. */
  records(doubles: number): [Float64Array, Int32Array] {
    const values = this.doubles(doubles);
    return [values, new Int32Array(this.buffer, values.byteOffset, 2 * doubles)];
  }

  private reserve(bytes: number): number {
    const address = this.used;
    this.used += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    return address;
  }
}
