import { benchmarks as alarms } from './alarms/index.js';
import { benchAnalyze } from './analyze.js';
import { benchmarks as cluster } from './cluster/index.js';
import { benchmarks as conversion } from './conversion/index.js';
import { benchmarks as exchange } from './exchange/index.js';
import { benchmarks as field } from './field/index.js';
import { benchmarks as graph } from './graph/index.js';
import { benchmarks as history } from './history/index.js';
import { benchmarks as remedies } from './remedies/index.js';
import { benchmarks as cascade } from './cascade/index.js';
import { benchLatency } from './latency.js';
import type { Benchmarks } from './measure.js';
import { benchmarks as openLoadFlow } from './open-load-flow/index.js';
import { benchmarks as powerflow } from './powerflow/index.js';
import { benchmarks as rounds } from './rounds/index.js';
import { benchScale } from './scale.js';
import { benchmarks as scenarios } from './scenarios/index.js';
import { benchmarks as screening } from './screening/index.js';
import { benchSoak } from './soak/index.js';
import { benchSubscribers } from './subscribers.js';
import { benchmarks as substations } from './substations/index.js';
import { benchmarks as synthesis } from './synthesis/index.js';
import { benchTelemetry } from './telemetry/index.js';

export const benchmarks: Benchmarks = {
  ...graph,
  analyze: benchAnalyze,
  latency: benchLatency,
  scale: benchScale,
  soak: benchSoak,
  telemetry: benchTelemetry,
  subscribers: benchSubscribers,
  ...cluster,
  ...rounds,
  ...screening,
  ...powerflow,
  ...openLoadFlow,
  ...scenarios,
  ...synthesis,
  ...conversion,
  ...exchange,
  ...field,
  ...cascade,
  ...remedies,
  ...history,
  ...substations,
  ...alarms,
};
