import { analyzeGrid } from '../../../libs/studies/centrality/analyze.js';
import type { Grid } from '../../../libs/grid/grid.js';
import type { ReportTable } from '../../../libs/studies/centrality/report-table.js';
import { busLabel } from '../input/element-ids.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, percent, printable, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';
import { busBranch } from '../../../libs/topology/bus-branch/bus-branch.js';

export async function run(path: string, flags: StudyFlags & { top: number }): Promise<void> {
  const { grid, seq } = await readStudyInput(path, flags);
  const report = analyzeGrid(grid, seq);
  if (flags.json) for (const piece of report.json()) await write(piece);
  else
    await write(
      overview(grid, report) +
        buses(grid, report, flags.top) +
        bridges(busBranch(grid).grid, report, flags.top),
    );
}

function overview(grid: Grid, { summary }: ReportTable): string {
  const rows = [
    ['buses', `${figure(summary.buses)} (${figure(summary.busesOut)} out of service)`],
    ['lines', `${figure(summary.lines)} (${figure(summary.linesOut)} out of service)`],
    ['generators', figure(summary.generators)],
    [
      'islands',
      `${figure(summary.islands)} (largest: ${counted(summary.largestIsland, 'bus', 'buses')})`,
    ],
    ['connectivity', `${figure(summary.connectivity)} (${percent(summary.connectivityLoss)} lost)`],
    ['unserved', `${figure(summary.unservedMw, 1)} MW`],
  ];
  return `${printable(grid.attributes.name ?? 'grid')} at seq ${summary.seq}\n\n${table(rows, 2)}`;
}

function buses(grid: Grid, report: ReportTable, top: number): string {
  const ranked = [...report.buses()].sort((a, b) => b.betweenness - a.betweenness).slice(0, top);
  const rows = ranked.map((bus) => [
    busLabel(grid, bus.id),
    figure(bus.degree),
    figure(bus.betweenness, 1),
    bus.pagerank.toPrecision(4),
    figure(bus.lossPairs),
  ]);
  const head = ['bus', 'degree', 'betweenness', 'pagerank', 'lossPairs'];
  return `\nBuses by betweenness\n${table([head, ...rows])}`;
}

function bridges(grid: Grid, report: ReportTable, top: number): string {
  const all = [...report.lines()].filter((line) => line.lossPairs > 0);
  if (all.length === 0) return '\nNo single line outage splits an island.\n';
  const ranked = all.sort((a, b) => b.lossPairs - a.lossPairs).slice(0, top);
  const rows = ranked.map(({ id, lossPairs }) => [
    id,
    ...grid.busIds(grid.lines, grid.lines.find(id)),
    figure(lossPairs),
  ]);
  const title = `${counted(all.length, 'line')} whose outage alone splits an island, worst first`;
  return `\n${title}\n${table([['line', 'from', 'to', 'lossPairs'], ...rows], 3)}`;
}
