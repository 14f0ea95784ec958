import { once } from '../../base/binary/once';
import type { ProfileQuestion, ProfileSource } from '../../base/protocol/profile';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { runInSlices } from '../slices';
import { whole } from '../whole-trace';
import { EventStacks } from './event-stacks';
import { indexOffCpu } from './index-off-cpu';
import { indexSamples } from './index-samples';
import { indexSpans } from './index-spans';
import { ProfileIndex } from './profile-index';
import { profileSources } from './sources';
import { Tally } from './tally';

const INDEXERS = { samples: indexSamples, events: indexSamples, 'off-cpu': indexOffCpu, spans: indexSpans };

/** Reads a source's stacks when it is first asked about. */
export class Profiler {
  readonly sources: () => ProfileSource[] = once(() => profileSources(whole(this.trace)));
  private readonly indexes = new Map<string, Promise<ProfileIndex>>();
  /** The graph, the table and the callers of one selection share it. */
  private last: { key: string; tally: Tally } | undefined;

  constructor(private readonly trace: LoadedTrace) {}

  index(id: string): Promise<ProfileIndex> {
    if (!this.indexes.has(id)) {
      const source = this.sources().find((candidate) => candidate.id === id);
      if (!source) throw new Error(`This trace has no profile of ${id}.`);
      this.trace.checkUnchanged();
      this.indexes.set(id, this.build(source));
    }
    return this.indexes.get(id)!;
  }

  async tally(question: ProfileQuestion): Promise<Tally> {
    const index = await this.index(question.source);
    const key = JSON.stringify(question);
    if (this.last?.key !== key) this.last = { key, tally: new Tally(index, question) };
    return this.last.tally;
  }

  private async build(source: ProfileSource): Promise<ProfileIndex> {
    const { trace } = this;
    const index = new ProfileIndex(source, EventStacks.of(trace).symbols, trace.model.rows.all);
    await runInSlices(INDEXERS[source.kind](trace, index));
    return index;
  }
}
