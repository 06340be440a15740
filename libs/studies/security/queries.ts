// The studies over a compact grid, on the calling thread.
export { powerFlow } from '../../powerflow/power-flow.js';
export { powerFlowObstacle } from '../../powerflow/requests.js';
export { security, type Progress } from './security.js';
