import { Option, type Command } from 'commander';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  const formats = ['json', 'csv', 'graphml', 'geojson', 'edges'];
  withStudyFlags(program.command('convert'))
    .description('write a grid as native JSON, CSV, GraphML, GeoJSON or an edge list')
    .argument('<grid>', GRID)
    .argument('[output]', 'a file, a folder for CSV tables, or - for standard output')
    .option('--out <output>', 'the same as the second argument')
    .addOption(new Option('--format <format>', "in place of the extension's").choices(formats))
    .action(lazily(() => import('../commands/convert.js')));
}
