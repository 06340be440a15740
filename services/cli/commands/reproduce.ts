import { InputError } from '../../../libs/grid/errors.js';
import { cellsOf, type Study } from '../../../libs/research/reproduce/findings.js';
import { studyNames } from '../../../libs/research/reproduce/names.js';
import { readSetting, type SettingFiles } from '../../../libs/research/reproduce/read-setting.js';
import { reportHtml } from '../../../libs/research/reproduce/report.js';
import { reproduce } from '../../../libs/research/reproduce/reproduce.js';
import { checkOutput } from '../../../libs/formats/output/checks.js';
import { writePieces } from '../output/files.js';
import { readGridFile } from '../input/study-input.js';
import { table } from '../../../libs/formats/output/text.js';
import { warn, write } from '../output/terminal.js';

interface ReproduceFlags extends SettingFiles {
  out: string;
  json?: boolean;
}

export async function run(study: string, flags: ReproduceFlags): Promise<void> {
  const { out } = flags;
  if (!/\.html?$/i.test(out)) throw new InputError('--out must end in .html');
  const jsonPath = out.replace(/\.html?$/i, '.json');
  for (const path of [out, jsonPath]) await checkOutput(path, [flags.blogs, flags.grid]);

  const names = studyNames.filter((name, k) => ['all', name, `${k + 1}`].includes(study));
  const setting = await readSetting(flags, (path) => readGridFile(path, {}));
  const found = await reproduce(names, setting, (title) => warn(`${title}…`));
  const json = `${JSON.stringify(found)}\n`;
  await writePieces(out, [reportHtml(found)]);
  await writePieces(jsonPath, [json]);
  await write(flags.json ? json : found.studies.map(readable).join('\n'));
  warn(`wrote ${out} and ${jsonPath}`);
}

function readable({ number, title, sections }: Study): string {
  const tables = sections.map((section) => {
    const head = [section.title + (section.standIn ? ' (stand-in)' : ''), 'published', 'ours'];
    const rows = section.figures.map(cellsOf).map(([name, ...rest]) => [`  ${name}`, ...rest]);
    return `\n${table([head, ...rows])}`;
  });
  return `${number}. ${title}\n${tables.join('')}`;
}
