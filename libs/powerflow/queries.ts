// The studies over a compact grid, on the calling thread.
export { powerFlow } from './power-flow.js';
export { powerFlowObstacle } from './requests.js';
export { security, type Progress } from './security.js';
