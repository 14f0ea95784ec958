import type { EventKind } from '../events/reader';
import { InputError } from '../input/input-error';
import { LIMITS } from '../input/limits';
import type { LineType, Shape } from './line-head';

/** The kernel's own families of tracepoints. A stray line after one of these is not the rest of a message. */
const ONE_LINE =
  /^(?:(?:sched|irq|softirq|tasklet|hrtimer|i?timer|tick|cpu|cpuhp|power|clock|clk|workqueue|block|task|signal|sys|ipi|rpm|rcu|mm|wakeup_source|device_pm|binder|ext4|f2fs)_|suspend_resume$)|_(?:entry|exit)$/;

/** Gives one object for each event type in a file. */
export class LineTypes {
  private readonly byShape = new Map<Shape, Map<string, LineType>>();
  private count = 0;

  /** The type of a line that begins with `name:`. */
  named(name: string): LineType {
    return (
      this.byShape.get('tracepoint')?.get(name) ??
      this.byShape.get('unknown')?.get(name) ??
      this.get(name, name === 'tracing_mark_write' ? 'message' : ONE_LINE.test(name) ? 'tracepoint' : 'unknown')
    );
  }

  get(name: string, shape: Shape, system?: string, kind?: EventKind): LineType {
    let types = this.byShape.get(shape);
    if (!types) this.byShape.set(shape, (types = new Map()));
    const key = system === undefined ? name : `${system}:${name}`;
    let type = types.get(key);
    if (!type) {
      if (++this.count > LIMITS.eventTypes) {
        throw new InputError(
          `The trace has more than ${LIMITS.eventTypes} kinds of event, which is more than a kernel has; it may be damaged.`,
        );
      }
      kind ??= shape === 'function' || shape === 'sample' ? shape : 'event';
      types.set(key, (type = { name, system, shape, kind, id: -1 }));
    }
    return type;
  }
}
