import { addMass, type BusRows, type LineRows, type ReportPart } from './report.js';
import type { Report, Summary } from '../../alerts/schemas.js';

const ROWS_PER_CHUNK = 1000;

/** Every row of every part, as its part and its place there, in file order. */
function* inOrder<Rows extends { order: number[] }>(parts: Rows[]): Generator<[Rows, number]> {
  const total = parts.reduce((sum, part) => sum + part.order.length, 0);
  const orders = new Float64Array(total);
  const [partOf, rowOf] = [new Int32Array(total), new Int32Array(total)];
  let next = 0;
  parts.forEach((part, index) =>
    part.order.forEach((order, row) => {
      orders[next] = order;
      partOf[next] = index;
      rowOf[next++] = row;
    }),
  );
  const places = Int32Array.from(orders.keys()).sort((a, b) => orders[a] - orders[b]);
  for (const place of places) yield [parts[partOf[place]], rowOf[place]];
}

/** A whole report, put together from the parts of all partitions and read out row by row. */
export class ReportTable {
  private readonly busParts: BusRows[] = [];
  private readonly lineParts: LineRows[] = [];
  private rankMass = 0;

  constructor(
    readonly summary: Summary,
    parts: Iterable<ReportPart>,
  ) {
    for (const part of parts) {
      if ('lines' in part) this.lineParts.push(part.lines);
      else this.busParts.push(part.buses);
    }
    this.rankMass = this.busParts.reduce(addMass, 0);
  }

  *buses(): Generator<Report['buses'][number]> {
    for (const [rows, row] of inOrder(this.busParts)) {
      yield {
        id: rows.id[row],
        inService: rows.inService[row],
        island: rows.island[row],
        degree: rows.degree[row],
        betweenness: rows.betweenness[row],
        pagerank: rows.inService[row] ? rows.rankMass[row] / this.rankMass : 0,
        lossPairs: rows.lossPairs[row],
      };
    }
  }

  *lines(): Generator<Report['lines'][number]> {
    for (const [rows, row] of inOrder(this.lineParts)) {
      yield { id: rows.id[row], inService: rows.inService[row], lossPairs: rows.lossPairs[row] };
    }
  }

  toReport(): Report {
    return { summary: this.summary, buses: [...this.buses()], lines: [...this.lines()] };
  }

  /** The report as JSON, in pieces, since the whole can be longer than a string may be. */
  *json(lagEvents?: number): Generator<string> {
    yield `${JSON.stringify({ summary: this.summary, lagEvents }).slice(0, -1)},"buses":[`;
    yield* jsonItems(this.buses());
    yield '],"lines":[';
    yield* jsonItems(this.lines());
    yield ']}\n';
  }
}

function* jsonItems(items: Iterable<unknown>): Generator<string> {
  let chunk: unknown[] = [];
  let separator = '';
  for (const item of items) {
    if (chunk.length === ROWS_PER_CHUNK) {
      yield separator + JSON.stringify(chunk).slice(1, -1);
      [chunk, separator] = [[], ','];
    }
    chunk.push(item);
  }
  if (chunk.length > 0) yield separator + JSON.stringify(chunk).slice(1, -1);
}
