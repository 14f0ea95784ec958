import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createBirpc } from 'birpc';
import { onTestFinished } from 'vitest';
import type { SessionFunctions } from '../core/base/protocol/app';
import type { LoadProgress, OpenRequest } from '../core/base/protocol/trace';
import type { Host } from '../core/app/session/host';
import { Session } from '../core/app/session/session';
import { Profile } from '../core/app/settings/profile';
import type { WorkerListener } from '../core/app/worker/trace-worker';
import { scratchFolder } from './load-text';

const INFO = { format: 'ftrace', unit: 'ns', cpus: 2, events: 7, ownRange: { from: 0, to: 500 } };

/** A worker that does only what a test tells it to. */
class FakeWorker {
  closed = false;
  plugin: string | undefined;
  queries = { info: async () => ({ ...INFO, path: this.request.path }), exportData: async () => 'written' };

  constructor(
    readonly request: OpenRequest,
    readonly tell: WorkerListener,
  ) {}

  progress(progress: Partial<LoadProgress>) {
    this.tell.progress({ phase: 'reading', done: 0.5, generation: 0, drawable: true, ...progress });
  }

  runningPlugin = () => this.plugin;
  close = async () => void (this.closed = true);
}

/** A session with fake workers, and `page`, its other end. */
export function fakeSession(host: Partial<Host> = {}, folder = scratchFolder()) {
  const workers: FakeWorker[] = [];
  const profile = new Profile(join(folder, 'config'));
  const defaults = { pluginFolders: [], mayRead: () => true, mayWritePlugins: false, services: {} };
  const session = new Session({ ...defaults, profile, saveFile: async () => undefined, ...host }, (request, tell) => {
    workers.push(new FakeWorker(request, tell));
    return workers.at(-1) as never;
  });
  const ends: ((message: unknown) => void)[] = [];
  const channel = (own: number) => ({
    post: (message: unknown) => ends[1 - own](structuredClone(message)),
    on: (take: (message: unknown) => void) => void (ends[own] = take),
  });
  const page = createBirpc<SessionFunctions>({}, channel(0));
  session.connect(channel(1));
  onTestFinished(() => session.dispose());
  const file = (name: string, content = name) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { session, page, workers, profile, folder, file };
}
