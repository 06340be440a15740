import { checkGrid } from '../../../libs/formats/check/check.js';
import { checkText } from '../../../libs/formats/check/text.js';
import { FileErrors } from '../../../libs/formats/input/faults.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { InputError } from '../../../libs/grid/errors.js';
import type { StudyFlags } from '../input/study-input.js';
import { warn, write } from '../output/terminal.js';

export async function run(path: string, flags: StudyFlags): Promise<void> {
  // The reader's warnings are part of the report, so they are not printed as they come.
  const grid = await readCompactGrid(path, flags).catch((error: unknown) => {
    if (!(error instanceof FileErrors)) throw error;
    for (const { message } of error.faults) warn(message);
    throw new InputError(`${path}: the grid cannot be read`);
  });
  const check = checkGrid(grid);
  await write(flags.json ? `${JSON.stringify(check)}\n` : checkText(check));
  if (flags.strict && check.problems.length > 0) {
    throw new InputError(
      `${path} looks wrong: ${check.problems.map(({ code }) => code).join(', ')}`,
    );
  }
}
