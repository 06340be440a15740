// LMDB maps its file and trusts it, so a missing or overwritten page kills the process with a
// signal. This follows its trees with ordinary reads first. The layout is that of LMDB's data
// version 2 on a 64-bit, little-endian machine.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const MAGIC = 0xbeefc0de;
/** Offsets within a page, a meta page, a tree's description and a node. */
const PAGE = { number: 0, flags: 18, pointerBytes: 20, body: 24 };
const META = { magic: 24, pageBytes: 48, freeTree: 48, mainTree: 96, transaction: 152, end: 160 };
const TREE = { depth: 6, root: 40, end: 48 };
const NODE = { size: 0, flags: 4, keyBytes: 6, key: 8 };
const [BRANCH, LEAF, OVERFLOW] = [1, 2, 4];
const [VALUE_OVERFLOWS, VALUE_IS_TREE] = [1, 2];
const SMALLEST_PAGE_BYTES = 512;
const LARGEST_PAGE_BYTES = 65_536;

class Damage extends Error {}

const numberAt = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));

class PageWalk {
  private readonly size: number;
  private pageBytes = META.end;

  constructor(
    private readonly file: number,
    private readonly skippedTree?: string,
  ) {
    this.size = fstatSync(file).size;
  }

  run(): void {
    if (this.size === 0) throw new Damage('is empty');
    const first = this.read(0);
    this.pageBytes = first.readUInt32LE(META.pageBytes);
    const isSized = this.pageBytes >= SMALLEST_PAGE_BYTES && this.pageBytes <= LARGEST_PAGE_BYTES;
    const isMeta = (page: Buffer) => page.readUInt32LE(META.magic) === MAGIC;
    if (!isMeta(first) || !isSized || !isMeta(this.read(1)))
      throw new Damage('has lost its header');
    const [meta] = [first, this.read(1)].sort(
      (a, b) => numberAt(b, META.transaction) - numberAt(a, META.transaction),
    );
    this.tree(meta.subarray(META.freeTree));
    this.tree(meta.subarray(META.mainTree));
  }

  private tree(description: Buffer): void {
    const depth = description.readUInt16LE(TREE.depth);
    if (depth > 0) this.page(numberAt(description, TREE.root), depth);
  }

  private page(number: number, depth: number): void {
    const page = this.expect(number, depth > 1 ? BRANCH : LEAF);
    const pointersEnd = PAGE.body + page.readUInt16LE(PAGE.pointerBytes);
    const within = (end: number) => {
      if (end > page.length) throw this.overwritten(number);
    };
    within(pointersEnd);
    if (pointersEnd === PAGE.body) throw this.overwritten(number);
    for (let pointer = PAGE.body; pointer < pointersEnd; pointer += 2) {
      const node = PAGE.body + page.readUInt16LE(pointer);
      if (node < pointersEnd) throw this.overwritten(number);
      within(node + NODE.key);
      const value = node + NODE.key + page.readUInt16LE(node + NODE.keyBytes);
      if (value === node + NODE.key && depth === 1) throw this.overwritten(number);
      within(value);
      // In a branch, a node's size and flags together are its child's number.
      if (depth > 1) {
        this.page(page.readUIntLE(node, 6), depth - 1);
        continue;
      }
      const [size, flags] = [
        page.readUInt32LE(node + NODE.size),
        page.readUInt16LE(node + NODE.flags),
      ];
      if (flags === VALUE_OVERFLOWS) {
        within(value + 8);
        this.overflow(numberAt(page, value), size);
      } else if (flags === VALUE_IS_TREE) {
        within(value + TREE.end);
        const name = page.toString('utf8', node + NODE.key, value).replace(/\0$/, '');
        if (name !== this.skippedTree) this.tree(page.subarray(value));
      } else if (flags === 0) within(value + size);
      else throw this.overwritten(number);
    }
  }

  private overflow(number: number, valueBytes: number): void {
    this.expect(number, OVERFLOW);
    this.require(number * this.pageBytes + PAGE.body + valueBytes);
  }

  private expect(number: number, kind: number): Buffer {
    const page = this.read(number);
    const isRight = numberAt(page, PAGE.number) === number && page.readUInt16LE(PAGE.flags) & kind;
    if (!isRight) throw this.overwritten(number);
    return page;
  }

  private read(number: number): Buffer {
    const page = Buffer.allocUnsafe(this.pageBytes);
    this.require((number + 1) * page.length);
    readSync(this.file, page, 0, page.length, number * page.length);
    return page;
  }

  private require(bytes: number): void {
    if (bytes <= this.size) return;
    throw new Damage(`has been cut short: it has ${this.size} bytes, and needs at least ${bytes}`);
  }

  private overwritten(number: number): Damage {
    return new Damage(`has been overwritten near byte ${number * this.pageBytes}`);
  }
}

/** What is wrong with an LMDB file, if anything, as the rest of a sentence that begins with its name. */
export function damageIn(path: string, skippedTree?: string): string | undefined {
  const file = openSync(path, 'r');
  try {
    new PageWalk(file, skippedTree).run();
    return undefined;
  } catch (error) {
    if (error instanceof Damage) return error.message;
    throw error;
  } finally {
    closeSync(file);
  }
}
