import type { Grid } from '../../libs/grid/grid.js';
import { NONE } from '../../libs/graph/arrays/lists.js';
import type { StudyResult, AlertCandidate } from '../../libs/alerts/study-result.js';
import type { StudyFindings } from '../../libs/studies/study.js';

/** A storm must not fill the log with results. News of an alert waits less than mere progress. */
const NEWS_MS = 200;
const PROGRESS_MS = 1000;

/** Publishes one study's newest findings, at a bounded pace. */
export class ResultPublisher {
  private sent = { news: '', atMs: -Infinity };
  private sentKeys = new Set<string>();
  /** Why alerts have gone since the last result was sent, since the results between are dropped. */
  private ended: StudyFindings['ended'];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly source: string,
    private readonly grid: Grid,
    private readonly send: (studyResult: StudyResult) => void,
  ) {}

  /**
   * For a study that keeps its own pace. Only a result that would raise and clear nothing can
   * wait, and so be dropped; a quick pass neither waits nor displaces one.
   */
  publish(seq: number, findings: StudyFindings, urgent: boolean): void {
    if (findings.ahead) return this.send(this.resultOf(seq, findings));
    const { notices, unsolved, status } = findings;
    const news = JSON.stringify([
      notices.map(({ key, keeps }) => [key, keeps]),
      unsolved,
      status?.state,
    ]);
    const waitMs =
      urgent || news !== this.sent.news ? 0 : this.sent.atMs + PROGRESS_MS - performance.now();
    this.sendAfter(waitMs, news, this.resultOf(seq, findings));
  }

  announce(seq: number, findings: StudyFindings): void {
    const candidates = findings.notices;
    const news = JSON.stringify([
      findings.partial,
      candidates.map(({ key, message }) => [key, message]),
    ]);
    const keys = new Set(candidates.map(({ key }) => key));
    const reasons = Object.entries({ ...this.ended, ...findings.ended }).filter(
      ([key, { mergedInto }]) =>
        this.sentKeys.has(key) && !keys.has(key) && (!mergedInto || keys.has(mergedInto)),
    );
    const ended = (this.ended = reasons.length > 0 ? Object.fromEntries(reasons) : undefined);
    const waitMs =
      this.sent.atMs + (news === this.sent.news ? PROGRESS_MS : NEWS_MS) - performance.now();
    this.sendAfter(waitMs, news, this.resultOf(seq, { ...findings, ended }));
  }

  cancel(): void {
    clearTimeout(this.timer);
  }

  private sendAfter(waitMs: number, news: string, result: StudyResult): void {
    const send = () => {
      this.sentKeys = new Set(result.notices.map(({ key }) => key));
      this.sent = { news, atMs: performance.now() };
      this.send(result);
    };
    this.cancel();
    if (waitMs > 0) this.timer = setTimeout(send, waitMs);
    else send();
  }

  private resultOf(seq: number, findings: StudyFindings): StudyResult {
    const notices = findings.notices.map((candidate) => this.withAreas(candidate));
    return { type: 'bulletin', source: this.source, seq, timeMs: Date.now(), ...findings, notices };
  }

  private withAreas(candidate: AlertCandidate): AlertCandidate {
    const { buses, lines } = this.grid;
    const { figures } = candidate;
    const ends = (figures.lines ?? []).map((id) => lines.find(id)).filter((line) => line !== NONE);
    const concerned = [
      ...(figures.buses ?? []).map((id) => buses.find(id)).filter((bus) => bus !== NONE),
      ...ends.flatMap((line) => [lines.bus(line, 0), lines.bus(line, 1)]),
    ];
    return { ...candidate, figures: { ...figures, areas: this.grid.areas(concerned) } };
  }
}
