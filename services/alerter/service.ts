import { unpack } from '../../libs/stream/codec.js';
import type { ServiceContext } from '../../libs/stream/context.js';
import type { Result } from '../../libs/stream/messages.js';
import { runStage, type Running } from '../../libs/stream/runner.js';
import { Alerter } from './alerter.js';

export function startAlerter(context: ServiceContext): Promise<Running> {
  return runStage<Result, Alerter>(
    context.backbone,
    {
      name: 'alerter',
      topic: 'results',
      consumes: true,
      decode: unpack,
      restore: (parts) => new Alerter(parts),
    },
    context,
  );
}
