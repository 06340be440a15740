import { Type, type Static } from '@sinclair/typebox';
import { limits } from '../grid/limits.js';
import { oneOf } from '../grid/schema-parts.js';
import { alertSchema } from './schemas.js';

const { kind, severity } = alertSchema.properties;
const some = { maxItems: limits.filterValues, minItems: 1 };
const ids = Type.Optional(Type.Array(Type.String({ maxLength: limits.idChars }), some));

export const filterSchema = Type.Object({
  kind: Type.Optional(Type.Array(kind, some)),
  severity: Type.Optional(severity),
  area: Type.Optional(Type.Array(Type.Number(), some)),
  bus: ids,
  line: ids,
  generator: ids,
  load: ids,
  switch: ids,
});

export const subscriptionSchema = Type.Object({
  url: Type.String({ maxLength: limits.textChars, description: 'Must be on the allow-list' }),
  format: Type.Optional(oneOf(['gridwarden', 'alertmanager'])),
  filter: Type.Optional(filterSchema),
});

/** A named, durable delivery of alerts to a webhook. Its secret is in the configuration, not the log. */
export type Subscription = Static<typeof subscriptionSchema>;

/** How a subscription stands in the alerter's study results: null once deleted. */
export type Subscribed = {
  subscription: Subscription | null;
  /** The cursor and the step at which it was created, which an edit leaves as they are. */
  after: number;
  step: number;
};

/** What its sender last said of itself. */
export type Delivery = {
  /** Of the subscription that it speaks of. */
  step: number;
  cursor: number;
  failures: number;
  lastError?: string;
};

export const SUBSCRIPTION_SOURCE = 'subscription/';
export const DELIVERY_SOURCE = 'delivery/';
