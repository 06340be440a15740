// The entry of the worker that lays out a map.
import { layOut, type LayoutTask } from './layout.js';

onmessage = ({ data }: MessageEvent<LayoutTask>) => postMessage(layOut(data));
