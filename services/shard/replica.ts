import { Study } from '../../libs/engine/study.js';
import { NONE } from '../../libs/graph/lists.js';
import { messageOf } from '../../libs/model/errors.js';
import type { Grid } from '../../libs/model/grid.js';
import { installSection } from '../../libs/model/section.js';
import type { Totals } from '../../libs/model/totals.js';
import { PackingOutbox } from '../../libs/stream/codec.js';
import type { Operation, ReportReply } from '../../libs/stream/messages.js';
import type { Followed, FromThread } from './study-protocol.js';

/** Keeps a reply within one record even if every id is as long as allowed. */
const REPORT_ROWS = 500;

/** A study thread's own copy of one partition, so that a study never holds up the shard. */
export class Replica {
  private readonly study: Study;
  private settled = true;
  private stale = true;

  constructor(
    private readonly partition: number,
    private readonly grid: Grid,
    private seq: number,
    private readonly post: (message: FromThread) => void,
  ) {
    this.study = new Study(grid);
  }

  follow({ operation, last, seq, totals }: Followed): void {
    this.settled = last;
    this.seq = seq;
    this.stale = true;
    if (operation.type !== 'report') this.apply(operation);
    // A request that is met again after a restart has long been given up.
    else if (operation.expiresMs > Date.now()) this.answer(operation.request, totals!);
  }

  /** Studies the newest state, however many events led to it. Returns the reason if that fails. */
  refresh(): string | undefined {
    if (!this.stale || !this.settled) return undefined;
    this.stale = false;
    const { partition, seq } = this;
    let startMs = performance.now();
    try {
      this.study.run((run) => {
        const seconds = (performance.now() - startMs) / 1000;
        this.post({ type: 'studied', partition, seq, run, seconds });
        startMs = performance.now();
      });
      return undefined;
    } catch (error) {
      const reason = messageOf(error);
      this.post({ type: 'failed', partition, seq, reason });
      return reason;
    }
  }

  private apply(operation: Operation): void {
    const { grid, study } = this;
    if (operation.type === 'change') {
      study.apply(operation.change);
    } else if (operation.type === 'attributes') {
      grid.attributes = operation.attributes;
    } else if (operation.type === 'install') {
      const slots = installSection(grid, operation.section);
      if (operation.section.kind === 'bus') for (const bus of slots) study.touch(bus);
    } else if (operation.type === 'drop') {
      const region = new Set([grid.buses.find(operation.bus)]);
      const { terminals } = grid.lines;
      for (const bus of region) {
        for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
          region.add(terminals.bus(t ^ 1));
        }
        study.touch(bus);
        grid.removeBus(bus);
      }
    }
  }

  private answer(request: string, totals: Totals): void {
    const { partition, seq } = this;
    const reply = (message: ReportReply) => {
      const outbox = new PackingOutbox();
      outbox.send('reports', message);
      this.post({ type: 'reply', partition, records: outbox.take() });
    };
    const reason = this.refresh();
    if (reason !== undefined) return reply({ type: 'failed', request, partition, reason });
    let index = 0;
    for (const part of this.study.report(REPORT_ROWS)) {
      reply({ type: 'part', request, partition, index: index++, part });
    }
    reply({ type: 'end', request, partition, seq, totals });
  }
}
