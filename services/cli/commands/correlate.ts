import {
  correlate,
  type Correlation,
  type CorrelationOptions,
} from '../../../libs/research/correlation/correlate.js';
import { attackProgress } from '../output/progress.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import { warn, write } from '../output/terminal.js';

export async function run(path: string, flags: StudyFlags & CorrelationOptions): Promise<void> {
  const { grid } = await readStudyInput(path, flags);
  const result = await correlate(grid, { ...flags, onProgress: attackProgress() });
  if (result.unplaced > 0) {
    warn(`left out ${counted(result.unplaced, 'bus', 'buses')} without coordinates`);
  }
  if (flags.json) return write(`${JSON.stringify(result)}\n`);
  const name = printable(grid.attributes.name ?? 'grid');
  const removed = `${figure(result.failed)} of ${figure(result.buses)} buses`;
  await write(`${name}: the ${flags.strategy} attack removes ${removed}\n\n${readable(result)}`);
}

const distance = (value: number) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

function readable({ coordinates, bins, exact, fit }: Correlation): string {
  const unit = coordinates === 'geographic' ? ' km' : '';
  const rows = bins.map((bin) => [
    distance(bin.from),
    distance(bin.to),
    figure(bin.pairs),
    bin.correlation === null ? '' : figure(bin.correlation, 5),
    ...(exact ? [] : [figure(bin.buses)]),
  ]);
  const head = [`from${unit}`, `to${unit}`, 'pairs', 'C(r)', ...(exact ? [] : ['buses sampled'])];
  const verdict = fit
    ? `C(r) ∝ r^−γ with γ = ${figure(fit.gamma, 2)} (R² ${figure(fit.rSquared, 2)}), ` +
      `over ${fit.bins} bins from ${distance(fit.from)} to ${distance(fit.to)}${unit}`
    : 'No exponent: C(r) is not positive in three bins in a row.';
  return `${table([head, ...rows], 0)}\n${verdict}\n`;
}
