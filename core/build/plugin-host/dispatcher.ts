import type { Project as PublicProject, TraceEvent } from 'wakeline/plugin';
import type { EventType, TypeId } from '../../read/events/reader';
import type { OpenTrace } from '../load/open-trace';
import type { Model } from '../model/model';
import type { ModelRow } from '../model/rows';
import { PLAIN } from '../model/style-table';
import { Misuse } from './argument-checks';
import { type Handler, Handlers } from './handlers';
import type { PluginSet } from './plugin-set';
import { Project } from './project';

/** A handler is switched off once it has thrown this often, and in at least half of its calls. */
const MOST_ERRORS = 100;

const PROBE_FIELDS = ['__probe_ip', '__probe_func'];

/** Where the events of one type go. */
interface Route {
  readonly type: EventType;
  readonly event: TraceEvent;
  handlers: Handler[];
  /** The handler where nothing else sees the event, as is usual. It is called with no loop. */
  sole: Handler | undefined;
  /** For function events: all handlers, by callee. */
  readonly byCallee: Map<string, Handler[]> | undefined;
  ticks: ModelRow | undefined;
}

/** Gives each event to the plugins that handle it, and draws a tick for one that none does. */
export class Dispatcher {
  readonly proj: Project;
  private readonly plugins: PluginSet;
  private readonly handlers: Handlers;
  private readonly routes: (Route | undefined)[] = [];
  private readonly slot: Int32Array;
  private readonly draw: ((proj: PublicProject, event: TraceEvent) => boolean) | undefined;

  constructor(
    private readonly trace: OpenTrace,
    private readonly model: Model,
  ) {
    this.proj = new Project(model, trace.reader);
    this.plugins = trace.plugins;
    this.slot = trace.plugins.slot;
    this.handlers = new Handlers(trace.plugins.plugins);
    this.draw = trace.reader.draw?.bind(trace.reader);
    for (const [name, color] of this.plugins.colors) model.colors.set(name, color);
    for (const [type, name] of this.plugins.classes) model.classes.set(type, name);
  }

  /** Dispatches the event that the trace stands on. */
  dispatch(type: TypeId): void {
    const route = (type < this.routes.length ? this.routes[type] : undefined) ?? this.addRoute(type);
    const { event, sole } = route;
    this.proj.event = event;
    if (!(sole === undefined ? this.callAll(route) : this.call(sole, event))) this.drawTick(route);
  }

  /** Calls a hook of each plugin. */
  announce(hook: 'do_start' | 'do_end'): void;
  announce(hook: 'do_lost_events', cpu: number, count: number | undefined): void;
  announce(hook: 'do_start' | 'do_end' | 'do_lost_events', cpu = -1, count?: number): void {
    this.proj.event = undefined;
    for (const plugin of this.plugins.plugins) {
      if (plugin.names.includes(hook)) this.plugins.guard(plugin, () => plugin.members[hook]?.(this.proj, cpu, count));
    }
  }

  handles(type: EventType): boolean {
    return this.handlers.ofEvent(type).some((handler) => handler.specific);
  }

  /** Says whether the event has been drawn. */
  private callAll(route: Route): boolean {
    const { event, byCallee } = route;
    const handlers = byCallee === undefined ? route.handlers : this.functionHandlers(route, byCallee);
    let handled = this.draw !== undefined && this.draw(this.proj, event);
    for (let at = 0; at < handlers.length; at++)
      if (this.call(handlers[at], event) && handlers[at].specific) handled = true;
    return handled;
  }

  /** Gives false if the handler throws. */
  private call(handler: Handler, event: TraceEvent): boolean {
    const { slot } = this;
    handler.calls++;
    slot[0] = handler.number;
    try {
      handler.run.call(handler.members, this.proj, event);
      return true;
    } catch (error) {
      this.fail(handler, error);
      return false;
    } finally {
      slot[0] = 0;
    }
  }

  private addRoute(id: TypeId): Route {
    const type = this.trace.types[id];
    const byCallee = type.kind === 'function' ? new Map<string, Handler[]>() : undefined;
    while (this.routes.length <= id) this.routes.push(undefined);
    // A probe has any name, so it is told by its first event, on which the trace stands.
    const isProbe = type.kind === 'event' && PROBE_FIELDS.some((name) => type.field(name)?.read() !== undefined);
    const handlers = this.handlers.ofEvent(type, isProbe);
    const alone = handlers.length === 1 && handlers[0].specific && byCallee === undefined && this.draw === undefined;
    const sole = alone ? handlers[0] : undefined;
    return (this.routes[id] = { type, event: this.trace.eventObject(id), handlers, sole, byCallee, ticks: undefined });
  }

  private functionHandlers(route: Route, byCallee: Map<string, Handler[]>): Handler[] {
    const callee = String(route.event.callee);
    let handlers = byCallee.get(callee);
    if (handlers === undefined)
      byCallee.set(callee, (handlers = [...route.handlers, ...this.handlers.ofFunction(callee)]));
    return handlers;
  }

  private drawTick(route: Route): void {
    const { kind, name } = route.type;
    const { model } = this;
    if (kind === 'record') return;
    if (kind === 'sample' && model.now.pid >= 0) {
      this.proj.generic_process_single_event(this.proj.generic_find_task(model.now.pid), route.event, { label: name });
    } else {
      model.addTick((route.ticks ??= model.rows.process(0, name, 'event')), PLAIN);
    }
  }

  private fail(handler: Handler, error: unknown): void {
    // Built-ins pass on what the event holds, so it is the event that is wrong: cut short, or in a layout of its own.
    if (error instanceof Misuse && handler.plugin.source.builtin) {
      const { name } = this.trace.types[this.model.now.type];
      return this.model.warn(
        'unreadable-fields',
        `The fields of ${name} cannot be read, so it is drawn only as a tick.`,
        this.trace.describeEvent(),
      );
    }
    handler.plugin.blame(error, () => this.trace.describeEvent());
    if (++handler.errors < MOST_ERRORS || 2 * handler.errors < handler.calls) return;
    handler.plugin.complain(`${handler.name} has been switched off, as it threw ${handler.errors} times.`);
    this.handlers.remove(handler);
    for (const route of this.routes) {
      if (route === undefined) continue;
      route.handlers = route.handlers.filter((other) => other !== handler);
      if (route.sole === handler) route.sole = undefined;
      route.byCallee?.clear();
    }
  }
}
