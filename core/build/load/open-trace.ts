import type { TraceEvent } from 'wakeline/plugin';
import { formatTime } from '../../base/display/time';
import type { EventType, ReaderContext, TraceReader, TypeId } from '../../read/events/reader';
import type { ByteSource } from '../../read/input/byte-source';
import { InputError } from '../../read/input/input-error';
import { LIMITS } from '../../read/input/limits';
import { openInput } from '../../read/input/open-input';
import { Moment } from '../model/moment';
import { eventObject } from '../plugin-host/event-object';
import { EventTexts } from '../plugin-host/event-texts';
import { PluginSet } from '../plugin-host/plugin-set';
import type { EventId, OpenRequest, TimeRange, TraceInfo } from '../../base/protocol/trace';
import { messageType } from '../../read/text/message-type';
import type { EventIndex } from './event-index';
import { openReader } from './open-reader';
import { Warnings } from './warnings';

export interface OpenOptions {
  /** See `PluginSet`. */
  pluginSlot?: Int32Array;
  /** Called before any plugin runs. */
  onPlugins?(plugins: PluginSet): void;
  /** How far an importer has got, from 0 to 1. */
  onImportProgress?(done: number): void;
  /** Gives a reader that has other files beside the trace's own. */
  addFiles?(trace: OpenTrace, context: ReaderContext): Promise<TraceReader>;
}

/** A file with its reader and plugins, standing on one event at a time. */
export class OpenTrace {
  /** The event that the reader stands on. */
  readonly now: Moment = new Moment();
  readonly types: EventType[] = [];
  /** What is wrong with the file. */
  readonly warnings: Warnings = new Warnings();
  /** By CPU: how many events were lost before its next one, where the reader has said that some were. */
  readonly pendingLosses: Map<number, number | undefined> = new Map();
  /** The part that was asked for. Valid after the first event. */
  readonly part: TimeRange = { from: -Infinity, to: Infinity };
  reader!: TraceReader;
  texts: EventTexts;
  private readonly eventObjects = new Map<TypeId, TraceEvent>();

  private constructor(
    readonly request: OpenRequest,
    readonly source: ByteSource,
    readonly plugins: PluginSet,
  ) {
    this.texts = new EventTexts(this);
  }

  static async open(request: OpenRequest, options: OpenOptions = {}): Promise<OpenTrace> {
    const plugins = new PluginSet(request, options.pluginSlot);
    options.onPlugins?.(plugins);
    const source = await openInput(request.path);
    try {
      const trace = new OpenTrace(request, source, await plugins.load());
      const context = trace.readerContext();
      trace.reader = await openReader(trace, context, options.onImportProgress);
      if (options.addFiles) trace.reader = await options.addFiles(trace, context);
      trace.now.reader = trace.reader;
      trace.texts.register();
      return trace;
    } catch (error) {
      source.close();
      throw error;
    }
  }

  /** Gives the plugins fresh state, for going through the events again. */
  async resetPlugins(): Promise<void> {
    await this.plugins.load();
    this.texts = new EventTexts(this);
    this.texts.register();
  }

  /** What is needed to write one of its times. Valid after the first event. */
  get clock(): Pick<TraceInfo, 'originNs' | 'unit'> {
    return { originNs: String(this.reader.origin), unit: this.reader.properties.unit };
  }

  /** Stands on an event that has been read before, and gives its type. */
  seek(index: EventIndex, id: EventId): EventType {
    const { now } = this;
    index.read(id, now);
    this.reader.seek(now.place, now.type, now.cpu, now.pid);
    return this.types[now.type];
  }

  /** The text of the event, as a plugin's handler writes it if there is one. */
  text(): string {
    return this.texts.text() ?? this.reader.text();
  }

  eventObject(type: TypeId): TraceEvent {
    let event = this.eventObjects.get(type);
    if (event === undefined)
      this.eventObjects.set(type, (event = eventObject(this.types[type], this.now, this.reader)));
    return event;
  }

  /** Names the event for a message. */
  describeEvent(): string {
    const { now, reader } = this;
    const place = reader.line === undefined ? `event ${now.event + 1}` : `line ${reader.line()}`;
    return `${place}, ${formatTime(now.time, this.clock)}: ${this.types[now.type].name}: ${reader.text().slice(0, 200)}`;
  }

  close(): void {
    this.reader.close?.();
    this.source.close();
  }

  private readerContext(): ReaderContext {
    const { parsers } = this.plugins;
    const defineType = (type: EventType): TypeId => {
      if (this.types.length >= LIMITS.eventTypes) {
        throw new InputError(`The trace has more than ${LIMITS.eventTypes} kinds of event; it is probably damaged.`);
      }
      return this.types.push(type) - 1;
    };
    return {
      parsers,
      defineType,
      defineMessageType: (name, text) => defineType(messageType(name, text, parsers)),
      lost: (cpu, count) => {
        const earlier = this.pendingLosses.has(cpu) ? this.pendingLosses.get(cpu) : 0;
        this.pendingLosses.set(cpu, earlier === undefined || count === undefined ? undefined : earlier + count);
      },
      warn: this.warnings.add,
      printFunction: (name) => this.texts.printFunction(name),
    };
  }
}
