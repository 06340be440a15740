// The kernel's loops, in AssemblyScript. They own no memory: every `usize` is the address of an
// array that the TypeScript in the folder above lays out, and lanes.ts gives the shapes.
export { eliminateRow, solveBlocks } from './block-lu';
export { factorDecoupled, solveDecoupled } from './decoupled';
export { findOverloads, readVoltages, resetLane } from './limits';
export { measureMismatch, mismatchAtLoads, mismatchAtSources, shareSlack } from './mismatch';
export { factorJacobian, measureNodes, moveNodes } from './newton';
export { addToLane, clearPath, dotDense, dotLane, solvePath } from './paths';
export { sweepBackward, sweepForward } from './sweeps';
