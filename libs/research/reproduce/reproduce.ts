// Re-runs the published studies. Every figure of ours is computed in the run.
import { availableParallelism, cpus } from 'node:os';
import { version } from '../../grid/version.js';
import { attackSections } from './attacks.js';
import { timed, type Reproduction, type Section, type Setting, type Study } from './findings.js';
import { minCutSections } from './min-cut.js';
import { studyNames, type StudyName } from './names.js';
import { powerFlowSections } from './power-flow.js';
import { searchSections } from './search.js';
import { twinSections } from './twins.js';

interface Source extends Pick<Study, 'title' | 'authors' | 'work'> {
  run: (setting: Setting) => Section[] | Promise<Section[]>;
}

const SOURCES: Record<StudyName, Source> = {
  attacks: {
    title: 'Attacks on the Lebanese grid',
    authors: 'Abu Salem, Jaber, Abdallah, Mehio and Najem',
    work: 'Spatiotemporal contingency analysis for the Lebanese power grid using Apache Spark',
    run: attackSections,
  },
  powerflow: {
    title: 'Power flow, islands and sparsification',
    authors: 'Šutić and Varga',
    work: 'Scaling industrial applications for the Big Data era',
    run: powerFlowSections,
  },
  mincut: {
    title: 'Minimum cuts',
    authors: 'Ramesh, Nagarajan and Mukherjee',
    work: 'Max-flow min-cut algorithm in Spark with application to road networks',
    run: minCutSections,
  },
  twin: {
    title: 'Labelled synthetic graphs',
    authors: 'Gandy',
    work: 'Borromean: preserving binary node attribute distributions in large graph generations',
    run: twinSections,
  },
  search: {
    title: 'Search, shortest paths and PageRank',
    authors: 'Riedewald',
    work: 'Graph Algorithms (lecture notes)',
    run: searchSections,
  },
};

export async function reproduce(
  names: readonly StudyName[],
  setting: Setting,
  onStart?: (title: string) => void,
): Promise<Reproduction> {
  const studies: Study[] = [];
  for (const name of names) {
    const { run, ...source } = SOURCES[name];
    onStart?.(source.title);
    const { value: sections, seconds } = await timed(() => run(setting));
    studies.push({ number: studyNames.indexOf(name) + 1, name, ...source, seconds, sections });
  }
  const processor = cpus()[0]?.model ?? process.arch;
  return {
    version,
    time: new Date().toISOString(),
    machine: `${processor}, ${availableParallelism()} cores, Node.js ${process.version}`,
    seed: setting.seed,
    effort: setting.effort,
    studies,
  };
}
