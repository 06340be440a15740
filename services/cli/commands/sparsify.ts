import { writeGrid } from '../../../libs/formats/write-grid.js';
import { sparsifyGrid } from '../../../libs/research/sparsifier/sparsify.js';
import type {
  SparsifyOptions,
  SparsifyReport,
} from '../../../libs/research/sparsifier/sparsify.js';
import { checkGridOutput } from '../../../libs/formats/output/checks.js';
import { writeReport } from '../output/files.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { figure, percent, table } from '../../../libs/formats/output/text.js';
import { warn } from '../output/terminal.js';

type Flags = StudyFlags & SparsifyOptions & { out: string };

export async function run(path: string, flags: Flags): Promise<void> {
  await checkGridOutput(flags.out, [path, flags.events]);
  const { grid, report } = sparsifyGrid((await readStudyInput(path, flags)).grid, flags);
  await writeGrid(grid, flags.out, { warn });
  if (flags.json && report.littleToRemove) warn(littleToRemove(report));
  await writeReport(flags.json ? `${JSON.stringify(report)}\n` : summary(report), flags.out);
}

function summary(report: SparsifyReport): string {
  const { minEigenvalue, maxEigenvalue, error, errorBound, epsilon } = report;
  const rows = [
    ['vertices', figure(report.vertices)],
    ['edges', figure(report.edges)],
    ['kept', `${figure(report.keptEdges)} (${percent(report.keptShare)})`],
    ['eigenvalues', `${figure(minEigenvalue, 4)} to ${figure(maxEigenvalue, 4)}`],
    ['error', `${figure(error, 4)}, at most ${figure(errorBound, 4)}: within ε = ${epsilon}`],
  ];
  return table(rows, 2) + (report.littleToRemove ? `\n${littleToRemove(report)}\n` : '');
}

function littleToRemove({ edges, vertices, epsilon }: SparsifyReport): string {
  const degree = figure((2 * edges) / vertices, 1);
  return `There is little to remove: at a mean degree of ${degree}, this graph is already sparse for ε = ${epsilon}.`;
}
