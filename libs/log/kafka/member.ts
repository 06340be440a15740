import kafkajs, { type GroupMember, type GroupMemberAssignment } from 'kafkajs';
import { setTimeout as sleep } from 'node:timers/promises';
import { limits } from '../../grid/limits.js';
import { assignStickily } from './assignment.js';
import { rootOf, type FullBroker } from './internals.js';
import type { Link } from './link.js';
import { coordinatorOf } from './metadata.js';

const { MemberAssignment, MemberMetadata } = kafkajs.AssignerProtocol;

const HEARTBEAT_MS = 400;
const LEAVE_MS = 2000;

export interface GroupConfig {
  groupId: string;
  topic: string;
  partitions: number;
}

/** A member of a consumer group. The group only decides who holds what; readers do the reading. */
export class Member {
  /** Checkpointed offsets, by partition. They are committed for the sake of lag tools alone. */
  readonly reached = new Map<number, number>();
  private held: number[] = [];
  private memberId = '';
  private generationId: number | undefined;
  private coordinator: FullBroker | undefined;
  private leaving = false;

  /** `confirm` hears of the member's partitions each time that Kafka vouches for them. */
  constructor(
    private readonly link: Link,
    private readonly groupConfig: GroupConfig,
    private readonly confirm: (partitions: number[]) => void,
  ) {}

  /** Takes part until `leave`. While `stuck`, it sends no heartbeat, and so loses its place. */
  async run(stuck: () => boolean): Promise<void> {
    try {
      while (!this.leaving) {
        // A join is answered only once the others have joined too.
        const silenceMs =
          limits.brokerSilenceMs + (this.generationId === undefined ? limits.sessionMs : 0);
        if (!stuck()) await this.link.run((cluster) => this.turn(cluster), silenceMs);
        if (this.generationId !== undefined || stuck()) await sleep(HEARTBEAT_MS);
      }
    } catch (error) {
      if (!this.leaving) throw error;
    }
  }

  /** Saves the others from waiting out the session. */
  async leave(): Promise<void> {
    this.leaving = true;
    const { coordinator, memberId } = this;
    const left = this.commit().then(() =>
      coordinator?.leaveGroup({ groupId: this.groupConfig.groupId, memberId }),
    );
    await Promise.race([left.catch(() => {}), sleep(LEAVE_MS)]);
    this.link.close();
  }

  private async turn(cluster: kafkajs.Cluster): Promise<void> {
    const { groupId } = this.groupConfig;
    try {
      if (!this.coordinator?.isConnected())
        this.coordinator = await coordinatorOf(cluster, groupId);
      const { coordinator, memberId, generationId } = this;
      if (this.leaving) return;
      if (generationId === undefined) await this.join(coordinator);
      else await coordinator.heartbeat({ groupId, memberId, groupGenerationId: generationId });
      this.confirm(this.held);
      await this.commit();
    } catch (error) {
      const { type } = rootOf(error);
      if (type === 'UNKNOWN_MEMBER_ID') {
        // The session has run out, and others have the partitions by now.
        this.memberId = '';
        this.confirm((this.held = []));
      } else if (type !== 'REBALANCE_IN_PROGRESS' && type !== 'ILLEGAL_GENERATION') {
        this.coordinator = undefined;
        throw error;
      }
      this.generationId = undefined;
    }
  }

  private async join(coordinator: FullBroker): Promise<void> {
    const { groupId, topic } = this.groupConfig;
    const userData = Buffer.from(this.held);
    const metadata = MemberMetadata.encode({ version: 0, topics: [topic], userData });
    const { generationId, memberId, members } = await coordinator.joinGroup({
      groupId,
      memberId: this.memberId,
      sessionTimeout: limits.sessionMs,
      rebalanceTimeout: limits.sessionMs,
      groupProtocols: [{ name: 'gridwarden-sticky', metadata }],
    });
    this.memberId = memberId;
    // Only the leader is told of the members.
    const groupAssignment = members.length > 0 ? this.assign(members) : [];
    const synced = await coordinator.syncGroup({
      groupId,
      generationId,
      memberId,
      groupAssignment,
    });
    this.held = MemberAssignment.decode(synced.memberAssignment)?.assignment[topic] ?? [];
    this.generationId = generationId;
  }

  private assign(members: GroupMember[]): GroupMemberAssignment[] {
    const { topic, partitions } = this.groupConfig;
    const held = members.map((member) => [
      ...(MemberMetadata.decode(member.memberMetadata)?.userData ?? []),
    ]);
    return assignStickily(held, partitions).map((share, index) => ({
      memberId: members[index].memberId,
      memberAssignment: MemberAssignment.encode({
        version: 0,
        assignment: { [topic]: share },
        userData: Buffer.alloc(0),
      }),
    }));
  }

  private async commit(): Promise<void> {
    const { groupConfig, memberId, generationId: groupGenerationId } = this;
    const partitions = [...this.reached]
      .filter(([partition]) => this.held.includes(partition))
      .map(([partition, offset]) => ({ partition, offset: String(offset) }));
    this.reached.clear();
    if (partitions.length === 0 || groupGenerationId === undefined) return;
    const topics = [{ topic: groupConfig.topic, partitions }];
    const request = { groupId: groupConfig.groupId, memberId, groupGenerationId, topics };
    // Nothing rests on it, and the next heartbeat meets whatever went wrong.
    await this.coordinator?.offsetCommit(request).catch(() => {});
  }
}
