import { join, resolve } from 'node:path';
import { type BirpcReturn, createBirpc } from 'birpc';
import { InputError } from '../../read/input/input-error';
import type { Channel, SessionFunctions, SessionState, TraceRequest, WindowFunctions } from '../../base/protocol/app';
import type { Remote, TraceQueries } from '../../base/protocol/queries';
import { mapPaths, pathsOf, requestSchema } from '../settings/request-schema';
import { TraceWorker } from '../worker/trace-worker';
import { Relocation } from '../workspace/relocation';
import { isWorkspace, readWorkspace, type Workspace } from '../workspace/workspace-file';
import { existsAsFile } from './file-identity';
import type { Host } from './host';
import type { Load, StartWorker } from './load';
import { Loader } from './loader';
import { Opening } from './opening';
import { readableSymbols } from './readable-symbols';
import { HOST_ONLY_QUERIES, SERVICES } from '../services/services';

declare const WAKELINE_VERSION: string | undefined;

export const DEMO_PATH: string = join(__dirname, 'player.txt.gz');

type Callable = Record<string, (...values: unknown[]) => unknown>;

/** All that stands behind one window, whether that is Electron's or a browser's. */
export class Session {
  private readonly host: Host;
  private readonly loader: Loader;
  private readonly openings = new Map<number, Opening>();
  private readonly services = new Map<string, object>();
  private readonly cleanUps: (() => void | Promise<void>)[] = [];
  private window: BirpcReturn<WindowFunctions, SessionFunctions> | undefined;
  private relocation: Relocation | undefined;
  private opened = 0;
  private turn = Promise.resolve();
  private disposed = false;

  constructor(host: Host, startWorker: StartWorker = (request, listener) => new TraceWorker(request, listener)) {
    this.host = { ...host, mayRead: (path) => path === DEMO_PATH || host.mayRead(path) };
    const { profile, pluginFolders } = host;
    this.loader = new Loader({
      startWorker: (request, listener) => {
        const { disabledPlugins } = profile.settings;
        const symbols = readableSymbols(request.symbols ?? {}, host);
        return startWorker({ ...request, pluginFolders, disabledPlugins, symbols }, listener);
      },
      changed: () => this.announce(),
      loaded: (load) => void this.remember(load),
    });
    this.cleanUps.push(
      profile.onChange((change) => {
        if (change === 'plugins') this.reload();
        if (change === 'notices') this.announce();
      }),
    );
    for (const [name, create] of Object.entries({ ...SERVICES, ...host.services })) {
      const service = create({
        host: this.host,
        session: this,
        queries: () => this.queries(),
        emit: (event) => void this.window?.serviceEvent(name, event).catch(() => {}),
        onDispose: (cleanUp) => void this.cleanUps.push(cleanUp),
      });
      this.services.set(name, service);
    }
  }

  /** Talks to the window over this channel, in place of any earlier one. */
  connect(channel: Channel): void {
    this.window?.$close();
    this.window = createBirpc<WindowFunctions, SessionFunctions>(this.functions(), {
      post: (message) => channel.post(message),
      on: (take) => channel.on((message) => typeof message === 'object' && message !== null && take(message)),
      eventNames: ['stateChanged', 'serviceEvent'],
      timeout: -1,
      // An answer that cannot be sent has nobody left to hear of it.
      onGeneralError: () => true,
    });
  }

  state(): SessionState {
    return { ...this.loader.state(), missing: this.relocation?.question(), notices: [...this.host.profile.notices] };
  }

  /** Opens a trace or a workspace. It resolves once loading has begun, and trouble is told in the state. */
  open(request: TraceRequest, inThisWindow = false): Promise<void> {
    return this.inTurn(request, async () => {
      const checked = this.checked(request);
      const { shown, loading, missing } = this.state();
      if (this.host.openWindow && !inThisWindow && (shown || loading || missing)) return this.host.openWindow(checked);
      if (await isWorkspace(checked.path)) {
        const isUsable = async (path: string): Promise<boolean> => this.host.mayRead(path) && existsAsFile(path);
        this.relocation = new Relocation(checked.path, readWorkspace(checked.path), isUsable);
        await this.relocation.search();
        return this.resumeWorkspace(this.relocation);
      }
      const opening = new Opening(checked.path, this.host);
      this.begin(await opening.recall(checked), opening);
    });
  }

  /** See `SessionFunctions.reload`. With no trace it does nothing. */
  reload(changes: Partial<TraceRequest> = {}): void {
    const latest = this.loader.latest();
    if (!latest || this.disposed) return;
    const request = { ...latest.request, ...changes, path: latest.request.path };
    if (latest.opening === undefined) void this.open(request);
    else this.loader.start(this.checked(request), latest.opening);
  }

  /** The trace that is shown, as a workspace would keep it. */
  workspace(): Workspace {
    const { request, opening } = this.shown();
    return { trace: request, view: this.openings.get(opening)?.view ?? {} };
  }

  async dispose(): Promise<void> {
    this.disposed = true;
    this.window?.$close();
    this.window = undefined;
    await Promise.allSettled([this.loader.close(), ...this.cleanUps.splice(0).map(async (cleanUp) => cleanUp())]);
    await this.host.profile.flush();
  }

  private functions(): SessionFunctions {
    const { loader, host } = this;
    return {
      hello: () => ({
        state: this.state(),
        version: typeof WAKELINE_VERSION === 'string' ? WAKELINE_VERSION : '',
        services: [...this.services.keys()],
        preferences: host.profile.settings.preferences,
        demoPath: DEMO_PATH,
      }),
      open: (request) => this.open(request),
      reload: (changes) => this.reload(changes),
      cancel: () => loader.cancel(),
      disableStuckPlugin: () => {
        const id = loader.pending?.stuckIn;
        if (id) host.profile.updateSettings({ disabledPlugins: [...host.profile.settings.disabledPlugins, id] });
      },
      closeTrace: () => {
        this.relocation = undefined;
        void loader.close();
      },
      dismissFailure: () => loader.setFailure(undefined),
      locate: (path) => this.locate(path),
      query: async (load, name, values) => {
        if (typeof name !== 'string' || name.startsWith('$') || HOST_ONLY_QUERIES.has(name)) {
          throw new Error(`There is no query ${name}.`);
        }
        return (loader.queries(load) as unknown as Callable)[name](...values);
      },
      showing: (load) => loader.releaseBefore(load),
      savedView: (opening) => this.openings.get(opening)?.view ?? {},
      keepView: (opening, view) => this.openings.get(opening)?.keep({ ...view }),
      setPreference: (key, value) => host.profile.setPreference(String(key), value),
      call: async (serviceName, name, values) => {
        const service = this.services.get(serviceName);
        if (!service || !Object.hasOwn(service, name)) throw new Error(`There is no function ${serviceName}.${name}.`);
        return (service as Callable)[name](...values);
      },
    };
  }

  private shown(): Load {
    if (!this.loader.shown) throw new Error('No trace is open.');
    return this.loader.shown;
  }

  private queries(): Remote<TraceQueries> {
    return this.shown().worker.queries;
  }

  private announce(): void {
    this.window?.stateChanged(this.state()).catch(() => {});
  }

  private checked(request: TraceRequest): TraceRequest {
    const checked = mapPaths(requestSchema.parse(request), (path) => resolve(path));
    const refused = pathsOf(checked).find((path) => !this.host.mayRead(path));
    if (refused) throw new InputError(`${refused} is not among the files that this window may read.`);
    return checked;
  }

  /** One at a time, so that of two files opened together the second finds the window taken. */
  private inTurn(request: TraceRequest, action: () => Promise<void>): Promise<void> {
    this.turn = this.turn
      .then(action)
      .catch((error: Error) =>
        this.loader.setFailure({ request: { path: `${request?.path}` }, message: error.message }),
      );
    return this.turn;
  }

  private begin(request: TraceRequest, opening: Opening): void {
    if (this.disposed) return;
    this.relocation = undefined;
    for (const id of this.openings.keys()) if (id !== this.loader.shown?.opening) this.openings.delete(id);
    this.openings.set(++this.opened, opening);
    this.loader.start(request, this.opened);
  }

  private resumeWorkspace({ wanted, workspace }: Relocation): void {
    if (wanted) return this.loader.setFailure(undefined);
    const opening = new Opening(workspace.trace.path, this.host);
    opening.view = workspace.view;
    this.begin(workspace.trace, opening);
  }

  private async locate(path: string | undefined): Promise<void> {
    const { relocation } = this;
    if (!relocation) return;
    if (path !== undefined) await relocation.found(this.checked({ path }).path);
    else if (!(await relocation.skip())) this.relocation = undefined;
    this.resumeWorkspace(relocation);
  }

  private async remember(load: Load): Promise<void> {
    // It may have been closed already.
    const info = await load.worker.queries.info().catch(() => undefined);
    if (info) await this.openings.get(load.opening)?.loaded(load.request, info);
  }
}
