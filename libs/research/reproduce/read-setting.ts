import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Grid } from '../../grid/grid.js';
import { locate } from '../correlation/space.js';
import { PUBLISHED_CASES } from './power-flow.js';
import { BLOG_LABEL } from './twins.js';
import { labelledGraph } from '../../generators/twin/labelled-graph.js';
import { FileError } from '../../grid/errors.js';
import type { Setting } from './findings.js';

/** A setting, with paths in place of its grids. */
export interface SettingFiles extends Pick<Setting, 'seed' | 'effort'> {
  cases?: string;
  blogs?: string;
  grid?: string;
}

type ReadGrid = (path: string) => Promise<Grid>;

/** Reads and checks all the data first, so that a bad file does not waste a long run. */
export async function readSetting(
  { seed, effort, cases, blogs, grid }: SettingFiles,
  read: ReadGrid,
): Promise<Setting> {
  const setting: Setting = { seed, effort };
  if (cases !== undefined) setting.cases = await readCases(cases, read);
  if (blogs !== undefined) {
    setting.blogs = await read(blogs);
    labelledGraph(setting.blogs, { label: BLOG_LABEL });
  }
  if (grid !== undefined) {
    setting.mapped = await read(grid);
    locate(setting.mapped.buses);
  }
  return setting;
}

async function readCases(folder: string, read: ReadGrid): Promise<Map<string, Grid>> {
  const files = await readdir(folder).catch(() => {
    throw new FileError({ file: folder }, 'is not a folder that can be read');
  });
  const wanted = Object.keys(PUBLISHED_CASES);
  const cases = new Map<string, Grid>();
  for (const name of wanted.filter((name) => files.includes(`${name}.m`))) {
    cases.set(name, await read(join(folder, `${name}.m`)));
  }
  if (cases.size > 0) return cases;
  throw new FileError({ file: folder }, `holds none of ${wanted.join('.m, ')}.m`);
}
