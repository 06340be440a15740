// How the topics differ from what they should be, as when a producer's first write made one.
import kafkajs from 'kafkajs';
import { InputError } from '../../grid/errors.js';
import { rootOf, type FullBroker } from './internals.js';
import type { Link } from './link.js';
import { anyBroker } from './metadata.js';
import {
  isLasting,
  kafkaTopics,
  replaySettings,
  USUAL_REPLICAS,
  usualInsyncReplicas,
  type KafkaTopic,
} from './topic-plan.js';
import type { TopicSetup } from './topics.js';
import { BATCH_BYTES } from './writer.js';

export interface Audit {
  warnings: string[];
  /** Each topic's `max.message.bytes`, where it could be read. */
  messageBytes: Partial<Record<KafkaTopic, number>>;
}

type Settings = Record<string, string | undefined>;

/** Reading a topic's settings takes a right that the monitor can do without. */
async function settingsOf(broker: FullBroker, names: string[]): Promise<Settings[] | undefined> {
  try {
    const resources = names.map((name) => ({ type: kafkajs.ConfigResourceTypes.TOPIC, name }));
    const found = await broker.describeConfigs({ resources });
    return names.map((name) => {
      const { configEntries } = found.resources.find(({ resourceName }) => resourceName === name)!;
      return Object.fromEntries(
        configEntries.map((entry) => [entry.configName, entry.configValue]),
      );
    });
  } catch (error) {
    if (rootOf(error).type?.endsWith('AUTHORIZATION_FAILED')) return undefined;
    throw error;
  }
}

/** A topic that is weaker than the setup asks is refused. One that is weaker than usual gets a warning. */
export function auditTopics(link: Link, setup: TopicSetup, givenBrokers: number): Promise<Audit> {
  return link.run(async (cluster) => {
    const names = kafkaTopics.map((topic) => `${setup.name}.${topic}`);
    const broker = await anyBroker(cluster);
    const { brokers, topicMetadata } = await broker.metadata(names);
    if (topicMetadata.length < names.length) throw new Error('a new topic is not known yet');
    const allSettings = await settingsOf(broker, names);
    const audit: Audit = { warnings: [], messageBytes: {} };
    if (!allSettings) {
      audit.warnings.push(
        `the settings of ${setup.name}.* are unchecked: Kafka's user lacks the right DescribeConfigs`,
      );
    }
    kafkaTopics.forEach((topic, index) => {
      const name = names[index];
      const atLeast = (
        what: string,
        found: number,
        asked: number | undefined,
        usual: number,
        remedy: string,
      ) => {
        if (!(found < (asked ?? usual))) return;
        const fault = `${name} has ${what}=${found}, not ${asked ?? usual}; ${remedy}`;
        if (asked !== undefined) throw new InputError(fault);
        audit.warnings.push(fault);
      };
      const { partitionMetadata } = topicMetadata.find((found) => found.topic === name)!;
      const replicas = Math.min(...partitionMetadata.map((partition) => partition.replicas.length));
      const possible = Math.min(USUAL_REPLICAS, Math.max(brokers.length, givenBrokers));
      atLeast(
        'replicas',
        replicas,
        setup.replicas,
        possible,
        'add some with kafka-reassign-partitions',
      );

      const settings = allSettings?.[index];
      if (!settings) return;
      const remedy = 'raise it with kafka-configs';
      const insync = Number(settings['min.insync.replicas']);
      atLeast(
        'min.insync.replicas',
        insync,
        setup.minInsyncReplicas,
        usualInsyncReplicas(replicas),
        remedy,
      );
      if (insync > replicas) {
        audit.warnings.push(`${name} has min.insync.replicas=${insync}, but replicas=${replicas}`);
      }
      const bytes = (audit.messageBytes[topic] = Number(settings['max.message.bytes']));
      atLeast(
        'max.message.bytes',
        bytes,
        setup.maxMessageBytes,
        BATCH_BYTES,
        `a large grid may not fit, so ${remedy}`,
      );
      for (const [setting, value] of Object.entries(
        isLasting(topic) ? replaySettings(topic) : {},
      )) {
        if (settings[setting] === value) continue;
        audit.warnings.push(
          `${name} has ${setting}=${settings[setting]}, not ${value}, which spoils a replay`,
        );
      }
    });
    return audit;
  });
}
