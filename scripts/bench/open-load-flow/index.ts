// The violations of `security` with a shared slack and reactive limits, against Open Load Flow's.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { isNewOrWorse, ROUNDING, type LimitViolation } from '../../../libs/powerflow/violations.js';
import { security } from '../../../libs/studies/security/queries.js';
import type { Benchmarks, Row } from '../measure.js';
import { peerCase } from '../powerflow/peer-case.js';
import { askPython } from '../python.js';

const CASES = ['case_RTS_GMLC', 'case_ACTIVSg200', 'case1354pegase'];
const SAMPLE = { lines: 60, generators: 15 };

/** By line slot, and by bus slot + 1. */
interface State {
  mva: Record<number, number | undefined>;
  vm: Record<number, number | undefined>;
}

/** The peer's new and worsened violations, by our rule. */
function violationsOf({ lines, buses }: Grid, before: State, after: State): Map<string, number> {
  const found = new Map<string, number>();
  const judge = (name: string, violation: Omit<LimitViolation, 'slot'>) => {
    const excess = (violation.value - violation.limit) * (violation.kind === 'low' ? -1 : 1);
    if (excess > ROUNDING && isNewOrWorse({ ...violation, slot: 0 }))
      found.set(name, violation.value);
  };
  for (const line of lines.inOrder()) {
    const [base, value] = [before, after].map(
      ({ mva }) => (mva[line] ?? NaN) / (lines.number('ratingMva', line) || NaN),
    );
    judge(`line ${lines.id(line)}`, { kind: 'overload', base, value, limit: 1 });
  }
  for (const bus of buses.inOrder()) {
    const [base, value] = [before, after].map(({ vm }) => vm[bus + 1] ?? NaN);
    judge(`bus ${buses.id(bus)}`, { kind: 'low', base, value, limit: buses.number('minVm', bus) });
    judge(`bus ${buses.id(bus)}`, { kind: 'high', base, value, limit: buses.number('maxVm', bus) });
  }
  return found;
}

async function compare(name: string, file: string): Promise<Row> {
  const grid = await readCompactGrid(file);
  // The peer is given no DC links.
  delete grid.attributes.dcLinks;
  const random = new Random(1);
  const sample = (['lines', 'generators'] as const).flatMap((kind) => {
    const live = grid[kind].inOrder().filter((slot) => grid[kind].inService(slot));
    const slots = new Set(Array.from({ length: SAMPLE[kind] }, () => random.pick(live)));
    return [...slots].map((slot) => ({ kind, slot, id: grid[kind].id(slot) }));
  });
  const { contingencies } = security(grid, {
    distributedSlack: true,
    reactiveLimits: true,
    contingencies: sample.map(({ kind, id }) => ({ name: `${kind} ${id}`, [kind]: [id] })),
  });
  const [before, ...states] = askPython<(State | null)[]>(
    'open-load-flow/violations.py',
    ['pypowsybl'],
    {
      case: peerCase(grid),
      outages: sample.map(({ kind, slot }) => `${kind === 'lines' ? 'L' : 'G'}${slot}`),
    },
  );
  if (before === null) throw new Error(`${name}: Open Load Flow does not solve the base case`);
  let same = 0;
  let violations = 0;
  let worst = 0;
  contingencies.forEach((ours, k) => {
    const theirs = states[k] ? violationsOf(grid, before, states[k]) : new Map<string, number>();
    const differences =
      (ours.status === 'diverged') === (states[k] === null) ? [] : [`only ours ${ours.status}`];
    for (const { line, bus, value } of ours.violations) {
      const subject = line === undefined ? `bus ${bus}` : `line ${line}`;
      if (theirs.has(subject)) worst = Math.max(worst, Math.abs(value - theirs.get(subject)!));
      else differences.push(`only we list ${subject} at ${value.toFixed(4)}`);
      theirs.delete(subject);
      violations++;
    }
    for (const [subject, value] of theirs)
      differences.push(`only they list ${subject} at ${value.toFixed(4)}`);
    if (differences.length === 0) same++;
    else console.error(`${name} without ${ours.name}: ${differences.join('; ')}`);
  });
  return {
    measure: `Contingencies with the same violations, ${name} (${violations} violations)`,
    ours: `${same} of ${sample.length}, values within ${worst.toExponential(0)}`,
    peer: 'Open Load Flow',
    ratio: '',
    target: { text: 'all', met: same === sample.length },
  };
}

export const benchmarks: Benchmarks = {
  async 'open-load-flow'(path) {
    const rows: Row[] = [];
    for (const name of CASES) {
      const file = join(dirname(path), `${name}.m`);
      if (existsSync(file)) rows.push(await compare(name, file));
    }
    return rows;
  },
};
