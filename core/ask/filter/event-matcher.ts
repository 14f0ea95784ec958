import type { TypeId } from '../../read/events/reader';
import type { OpenTrace } from '../../build/load/open-trace';
import type { CurrentEvent, Test } from './compile-condition';
import { compileFilters } from './compile-filters';
import type { Filter } from './syntax';

/** The union of filters over one trace. Each type is compiled when it is first met. */
export class EventMatcher {
  private readonly verdicts: (Test | boolean)[] = [];
  private readonly event: CurrentEvent;

  constructor(
    private readonly filters: readonly Filter[],
    private readonly trace: OpenTrace,
  ) {
    const { now } = trace;
    this.event = {
      get cpu() {
        return now.cpu;
      },
      get pid() {
        return now.pid;
      },
      comm: () => trace.reader.comm(),
    };
  }

  /** True or false where the type alone decides, which spares reading the event. */
  verdict(type: TypeId): Test | boolean {
    const { verdicts } = this;
    while (verdicts.length <= type) {
      verdicts.push(compileFilters(this.filters, this.trace.types[verdicts.length], this.event));
    }
    return verdicts[type];
  }

  /** Of the event that the trace stands on. */
  matches(type: TypeId): boolean {
    const verdict = this.verdict(type);
    return typeof verdict === 'boolean' ? verdict : verdict();
  }
}
