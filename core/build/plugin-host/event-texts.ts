import type { EventTextHandler, Pevent, PrintFunction, TraceEvent } from 'wakeline/plugin';
import type { EventType, TraceReader, TypeId } from '../../read/events/reader';
import type { Moment } from '../model/moment';
import { misuse } from './argument-checks';
import type { LoadedPlugin } from './loaded-plugin';
import type { PluginSet } from './plugin-set';
import { TraceSeq } from './trace-seq';

/** A trace that stands on one event at a time. */
interface Standing {
  readonly plugins: PluginSet;
  readonly types: readonly EventType[];
  readonly now: Moment;
  readonly reader: TraceReader;
  eventObject(type: TypeId): TraceEvent;
  describeEvent(): string;
}

interface TextHandler {
  plugin: LoadedPlugin;
  system: string | null;
  write: EventTextHandler;
}

/** What plugins have registered through `pevent`: handlers that write events' text, and helpers for print formats. */
export class EventTexts {
  /** By event name; the last registered comes first. */
  private readonly handlers = new Map<string, TextHandler[]>();
  private readonly functions = new Map<string, PrintFunction>();

  constructor(private readonly trace: Standing) {}

  /** Calls each plugin's `register`. */
  register(): void {
    const { plugins } = this.trace;
    for (const plugin of plugins.plugins) {
      if (plugin.names.includes('register'))
        plugins.guard(plugin, () => plugin.members.register?.(this.pevent(plugin)));
    }
  }

  /** The text of the current event, or undefined if no handler writes it. */
  text(): string | undefined {
    if (this.handlers.size === 0) return undefined;
    const { trace } = this;
    const { name, system } = trace.types[trace.now.type];
    const handler = this.handlers
      .get(name)
      ?.find((found) => found.system === null || system === undefined || found.system === system);
    if (handler === undefined) return undefined;
    const write = (): string => {
      const sequence = new TraceSeq();
      handler.write(sequence, trace.eventObject(trace.now.type));
      return sequence.text.replace(/\n$/, '');
    };
    return trace.plugins.guard(handler.plugin, write, () => trace.describeEvent());
  }

  printFunction(name: string): PrintFunction | undefined {
    return this.functions.get(name);
  }

  private pevent(plugin: LoadedPlugin): Pevent {
    const unregister = (system: string | null, name: string): boolean => {
      const before = this.handlers.get(name) ?? [];
      const after = before.filter((handler) => handler.system !== (system ?? null));
      this.handlers.set(name, after);
      return after.length < before.length;
    };
    return {
      file_endian: this.trace.reader.littleEndian ? '<' : '>',
      register_event_handler: (system, name, write) => {
        if (typeof write !== 'function') throw misuse('handler', 'a function', write);
        const replaced = unregister(system, name);
        this.handlers.get(name)!.unshift({ plugin, system: system ?? null, write });
        return replaced;
      },
      unregister_event_handler: unregister,
      register_print_function: (name, helper) => {
        if (typeof helper !== 'function') throw misuse('print function', 'a function', helper);
        const replaced = this.functions.has(name);
        this.functions.set(
          name,
          (...values) => this.trace.plugins.guard(plugin, () => helper(...values)) ?? `[${name} failed]`,
        );
        return replaced;
      },
      unregister_print_function: (name) => this.functions.delete(name),
    };
  }
}
