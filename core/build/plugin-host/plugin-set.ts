import type { FtraceParser, Importer, ParserField, Plugin, ProcessClass } from 'wakeline/plugin';
import { type PluginStatus, ROW_GROUPS, type Warning } from '../../base/protocol/trace';
import { checkParser } from '../../read/text/parser-pattern';
import { parseColors } from './colors';
import { findPlugins, type PluginChoice } from './find-plugins';
import { LoadedPlugin } from './loaded-plugin';
import { ModuleLoader } from './module-loader';

const CLASSES: readonly string[] = ROW_GROUPS.filter((group) => group !== 'cpu' && String(group) !== 'event');
const FUNCTION_MEMBER =
  /^(do_(event|function)_.+|do_all_(events|functions|probes)|do_(start|end|lost_events)|register)$/;
const DATA_MEMBER = /^(additional_(colors|process_types|ftrace_parsers)|importers)$/;
const LOOKS_LIKE_MEMBER = /^(do_|additional_|register$|importers$)/;

/** The plugins of one trace, and what they declare. */
export class PluginSet {
  plugins: LoadedPlugin[];
  /** The user's come first, so that they can correct a built-in's. */
  parsers: FtraceParser[] = [];
  /** The built-ins' come first. */
  importers: Importer[] = [];
  readonly colors: Map<string, string> = new Map();
  readonly classes: Map<string, ProcessClass> = new Map();

  /** `slot` holds the number of the plugin that runs at this instant, for another thread to name one that hangs. */
  constructor(
    choice: PluginChoice,
    readonly slot: Int32Array = new Int32Array(1),
  ) {
    this.plugins = findPlugins(choice).map((source, index) => new LoadedPlugin(source, index + 1));
  }

  /** Runs the plugins' files. Calling it again gives them fresh state. */
  async load(): Promise<this> {
    const modules = new ModuleLoader();
    const memberless: LoadedPlugin[] = [];
    this.parsers = [];
    this.importers = [];
    for (const plugin of this.plugins) {
      Object.assign(plugin, { modules, members: {}, names: [], counters: [], faults: [] });
      if (!plugin.source.enabled) continue;
      this.slot[0] = plugin.number;
      try {
        const exported = await modules.load(plugin.source.file);
        plugin.adopt((exported.default ?? exported) as Plugin);
        if (plugin.names.some((name) => LOOKS_LIKE_MEMBER.test(name))) this.declare(plugin);
        else if (exported.default === undefined || plugin.names.length > 0) memberless.push(plugin);
      } catch (error) {
        plugin.blame(error);
      }
    }
    this.slot[0] = 0;
    for (const plugin of memberless) {
      if (modules.imported.has(plugin.source.file)) this.plugins = this.plugins.filter((other) => other !== plugin);
      else plugin.complain('It exports no plugin; write `export default { do_event_NAME(proj, event) { … } }`.');
    }
    return this;
  }

  /** Runs a plugin's code. If it throws, that is noted and the result is undefined. */
  guard<Result>(plugin: LoadedPlugin, run: () => Result, describeEvent?: () => string): Result | undefined {
    const outer = this.slot[0];
    this.slot[0] = plugin.number;
    try {
      return run();
    } catch (error) {
      plugin.blame(error, describeEvent);
      return undefined;
    } finally {
      this.slot[0] = outer;
    }
  }

  statuses(): PluginStatus[] {
    return this.plugins.map((plugin) => plugin.status());
  }

  warnings(): Warning[] {
    return this.plugins
      .flatMap((plugin) => plugin.faults)
      .map(({ message, file, line, event, count }) => ({
        kind: 'plugin-error',
        count,
        message: `${file}${line === undefined ? '' : `:${line}`}: ${message}${event === undefined ? '' : ` (at ${event})`}`,
        examples: [],
      }));
  }

  private declare(plugin: LoadedPlugin): void {
    const { members } = plugin;
    plugin.names = plugin.names.filter((name) => isUsable(plugin, name));
    this.guard(plugin, () => {
      for (const [name, color] of parseColors(members.additional_colors ?? {})) this.colors.set(name, color);
    });
    for (const [type, name] of Object.entries(members.additional_process_types ?? {})) {
      if (CLASSES.includes(name)) this.classes.set(type, name);
      else plugin.complain(`The class of the process type ${type} must be one of ${CLASSES.join(', ')}.`);
    }
    const parsers = [...(members.additional_ftrace_parsers ?? [])];
    if (plugin.source.builtin) this.parsers.push(...parsers);
    else
      this.parsers.unshift(
        ...parsers.flatMap((parser) => this.guard(plugin, () => [this.guardedParser(plugin, parser)]) ?? []),
      );
    this.importers.push(...(members.importers ?? []));
  }

  /** Converters run whenever a field is read, also for a filter or the event list. */
  private guardedParser(plugin: LoadedPlugin, parser: FtraceParser): FtraceParser {
    checkParser(parser);
    const [event, format, ...fields] = parser;
    const guarded = fields.map((field): ParserField =>
      typeof field === 'string' ? field : [field[0], (text) => this.guard(plugin, () => field[1](text)) ?? text],
    );
    return [event, format, ...guarded];
  }
}

function isUsable(plugin: LoadedPlugin, name: string): boolean {
  if (!LOOKS_LIKE_MEMBER.test(name) || DATA_MEMBER.test(name)) return true;
  const member: unknown = Reflect.get(plugin.members, name);
  if (!FUNCTION_MEMBER.test(name))
    plugin.complain(`Wakeline knows no ${name}; handlers are named do_event_NAME or do_function_NAME.`);
  else if (typeof member !== 'function') plugin.complain(`${name} must be a function.`);
  else if (member.constructor.name === 'AsyncFunction')
    plugin.complain(`${name} must not be async: an event is valid only during the call.`);
  else return true;
  return false;
}
