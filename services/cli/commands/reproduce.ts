import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { FileError, InputError } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { locate } from '../../../libs/research/correlation/space.js';
import { cellsOf, type Setting, type Study } from '../../../libs/research/reproduce/findings.js';
import { studyNames, type Effort } from '../../../libs/research/reproduce/names.js';
import { PUBLISHED_CASES } from '../../../libs/research/reproduce/power-flow.js';
import { reportHtml } from '../../../libs/research/reproduce/report.js';
import { reproduce } from '../../../libs/research/reproduce/reproduce.js';
import { BLOG_LABEL } from '../../../libs/research/reproduce/twins.js';
import { labelledGraph } from '../../../libs/generators/twin/labelled-graph.js';
import { checkOutput, writePieces } from '../../../libs/formats/output/checks.js';
import { readGridFile } from '../input/study-input.js';
import { table, warn, write } from '../output/terminal.js';

interface ReproduceFlags {
  out: string;
  seed: number;
  effort: Effort;
  cases?: string;
  blogs?: string;
  grid?: string;
  json?: boolean;
}

export async function run(study: string, flags: ReproduceFlags): Promise<void> {
  const { out } = flags;
  if (!/\.html?$/i.test(out)) throw new InputError('--out must end in .html');
  const jsonPath = out.replace(/\.html?$/i, '.json');
  for (const path of [out, jsonPath]) await checkOutput(path, [flags.blogs, flags.grid]);

  const names = studyNames.filter((name, k) => ['all', name, `${k + 1}`].includes(study));
  const found = await reproduce(names, await readSetting(flags), (title) => warn(`${title}…`));
  const json = `${JSON.stringify(found)}\n`;
  await writePieces(out, [reportHtml(found)]);
  await writePieces(jsonPath, [json]);
  await write(flags.json ? json : found.studies.map(readable).join('\n'));
  warn(`wrote ${out} and ${jsonPath}`);
}

/** Reads and checks all the data first, so that a bad file does not waste a long run. */
async function readSetting({ seed, effort, cases, blogs, grid }: ReproduceFlags): Promise<Setting> {
  const setting: Setting = { seed, effort };
  if (cases !== undefined) setting.cases = await readCases(cases);
  if (blogs !== undefined) {
    setting.blogs = await readGridFile(blogs, {});
    labelledGraph(setting.blogs, { label: BLOG_LABEL });
  }
  if (grid !== undefined) {
    setting.mapped = await readGridFile(grid, {});
    locate(setting.mapped.buses);
  }
  return setting;
}

async function readCases(folder: string): Promise<Map<string, Grid>> {
  const files = await readdir(folder).catch(() => {
    throw new FileError({ file: folder }, 'is not a folder that can be read');
  });
  const wanted = Object.keys(PUBLISHED_CASES);
  const cases = new Map<string, Grid>();
  for (const name of wanted.filter((name) => files.includes(`${name}.m`))) {
    cases.set(name, await readGridFile(join(folder, `${name}.m`), {}));
  }
  if (cases.size > 0) return cases;
  throw new FileError({ file: folder }, `holds none of ${wanted.join('.m, ')}.m`);
}

function readable({ number, title, sections }: Study): string {
  const tables = sections.map((section) => {
    const head = [section.title + (section.standIn ? ' (stand-in)' : ''), 'published', 'ours'];
    const rows = section.figures.map(cellsOf).map(([name, ...rest]) => [`  ${name}`, ...rest]);
    return `\n${table([head, ...rows])}`;
  });
  return `${number}. ${title}\n${tables.join('')}`;
}
