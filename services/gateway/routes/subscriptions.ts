import { Type, type Static } from '@sinclair/typebox';
import type { FastifyInstance } from 'fastify';
import { entryFor } from '../../../libs/runtime/allow-list.js';
import type { Config } from '../../../libs/runtime/config.js';
import { quote } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';
import {
  DELIVERY_SOURCE,
  SUBSCRIPTION_SOURCE,
  filterSchema,
  subscriptionSchema,
  type Delivery,
  type Subscribed,
  type Subscription,
} from '../../../libs/alerts/subscription.js';
import type { Gateway } from '../gateway.js';
import { instruct } from '../instruct.js';
import { HttpError, errorResponses } from '../http-error.js';

const params = Type.Object({ name: Type.String({ pattern: '^[A-Za-z0-9][\\w-]{0,63}$' }) });

const stateSchema = Type.Composite([
  params,
  subscriptionSchema,
  Type.Object({
    cursor: Type.Integer({
      description: 'Every alert up to here has been delivered or filtered out',
    }),
    failures: Type.Integer({ description: 'Attempts that have failed in a row' }),
    lastError: Type.Optional(Type.String()),
  }),
]);

type Named = { Params: Static<typeof params> };

type Filter = NonNullable<Subscription['filter']>;

const knownFields = (filter: Filter): Filter =>
  Object.fromEntries(Object.entries(filter).filter(([name]) => name in filterSchema.properties));

export function subscriptionRoutes(app: FastifyInstance, gateway: Gateway, config: Config): void {
  async function list(): Promise<Static<typeof stateSchema>[]> {
    const { sources } = await gateway.view();
    return [...sources.values()].flatMap(({ source, status }) => {
      if (!source.startsWith(SUBSCRIPTION_SOURCE)) return [];
      const name = source.slice(SUBSCRIPTION_SOURCE.length);
      const { subscription, after, step } = status as Subscribed;
      const delivery = sources.get(DELIVERY_SOURCE + name)?.status as Delivery | undefined;
      const progress = delivery?.step === step ? delivery : { cursor: after, failures: 0 };
      return subscription ? [{ name, ...subscription, ...progress }] : [];
    });
  }

  app.get(
    '/subscriptions',
    {
      // An address may hold a receiver's key.
      config: { role: 'operator' },
      schema: {
        summary: 'Webhook subscriptions, and how their deliveries are going',
        response: {
          200: Type.Object({ subscriptions: Type.Array(stateSchema) }),
          ...errorResponses,
        },
      },
    },
    async () => ({ subscriptions: await list() }),
  );

  app.put<Named & { Body: Subscription }>(
    '/subscriptions/:name',
    {
      schema: {
        summary: 'Create a subscription, or edit one without losing its place',
        params,
        body: subscriptionSchema,
        response: { 200: stateSchema, ...errorResponses },
      },
    },
    async ({ params: { name }, body: { url, format, filter } }) => {
      if (URL.canParse(url) && (new URL(url).username || new URL(url).password)) {
        throw new HttpError(
          400,
          'an address is stored, so its credentials go in the allow-list: "webhooks" in the configuration',
        );
      }
      if (entryFor(config, url) === undefined) {
        throw new HttpError(
          400,
          `${quote(url)} is not on the allow-list, which is "webhooks" in the configuration`,
        );
      }
      if ((await list()).filter((other) => other.name !== name).length >= limits.subscriptions) {
        throw new HttpError(400, `the limit of ${limits.subscriptions} subscriptions is reached`);
      }
      const subscription = {
        url,
        format,
        filter: filter && knownFields(filter),
      };
      await instruct(gateway, { type: 'subscribe', name, subscription });
      return (await list()).find((other) => other.name === name);
    },
  );

  app.delete<Named>(
    '/subscriptions/:name',
    {
      schema: {
        summary: 'Delete a subscription',
        params,
        response: { 200: params, ...errorResponses },
      },
    },
    async ({ params: { name } }) => {
      if (!(await list()).some((other) => other.name === name)) {
        throw new HttpError(404, `no subscription is named ${quote(name)}`);
      }
      await instruct(gateway, { type: 'subscribe', name, subscription: null });
      return { name };
    },
  );
}
