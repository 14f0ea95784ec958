import { closeSync, constants } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../read/input/input-error';
import type { RecordProgress, RecordResult } from '../base/protocol/record';
import { Capture } from './capture';
import { configure, type Note, setOption, type TraceSettings } from './configure';
import { Destination, type OutputRequest } from './destination';
import { clearLeftovers, ownInstanceName } from './leftovers';
import { causeOf, hasCode } from './system-error';
import type { Instance } from './tracefs';

const DRAIN_EVERY_MS = 100;
const DRAINED_BUFFER_KB = 8192;
/** Between `start` and `stop` nothing drains the buffers, so they are all the room there is. */
const UNATTENDED_BUFFER_KB = 32768;
const UNATTENDED_INSTANCE = 'wakeline-started';

export interface RecordHooks {
  note: Note;
  progress(progress: RecordProgress): void;
  /** Called once tracing is on. The recording ends when it resolves, and is dropped if it rejects. */
  run(): Promise<void>;
}

function remove(instance: Instance, note: Note): void {
  try {
    instance.destroy();
  } catch (error) {
    note(`Could not remove ${instance.path}: ${causeOf(error)}. Remove it with rmdir once nothing has its files open.`);
  }
}

/** Runs `action`, then what it deferred in reverse, however it ends. A refusal by the system becomes a sentence. */
async function withCleanup<T>(action: (defer: (step: () => void) => void) => T | Promise<T>): Promise<T> {
  const steps: (() => void)[] = [];
  try {
    return await action((step) => steps.unshift(step));
  } catch (error) {
    const { syscall, path } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`Cannot record: ${causeOf(error)} (${[syscall, path].join(' ').trim()}).`);
  } finally {
    for (const step of steps) step();
  }
}

async function drainWhileRunning(capture: Capture, hooks: RecordHooks): Promise<void> {
  const began = performance.now();
  const ended = new AbortController();
  const running = hooks.run().finally(() => ended.abort());
  // It is awaited below, unless the capture fails first.
  running.catch(() => undefined);
  while (!ended.signal.aborted) {
    const behind = capture.drain(true);
    if (capture.failure) return;
    hooks.progress({ seconds: (performance.now() - began) / 1000, bytes: capture.bytes });
    await sleep(behind ? 0 : DRAIN_EVERY_MS, undefined, { signal: ended.signal }).catch(() => undefined);
  }
  await running;
}

/** Records in an instance that lasts as long as this call. */
export function record(
  top: Instance,
  settings: TraceSettings,
  output: OutputRequest,
  hooks: RecordHooks,
): Promise<RecordResult> {
  return withCleanup(async (defer) => {
    clearLeftovers(top, hooks.note);
    const destination = new Destination(output);
    defer(() => destination.close());
    const instance = top.instance(ownInstanceName());
    instance.create();
    defer(() => remove(instance, hooks.note));
    // Should this process be killed, the closing of this file makes the kernel stop tracing and free the buffers.
    const lifeline = instance.open('free_buffer', constants.O_WRONLY);
    defer(() => closeSync(lifeline));
    setOption(instance, 'disable_on_free', 1);
    configure(top, instance, settings, DRAINED_BUFFER_KB, hooks.note);
    const capture = new Capture(top, instance, destination);
    defer(() => capture.close());
    instance.write('tracing_on', '1');
    await drainWhileRunning(capture, hooks);
    return capture.save(hooks.note);
  });
}

/** Leaves the kernel recording, with no process behind it. When the buffers are full, the oldest events give way. */
export function startRecording(top: Instance, settings: TraceSettings, note: Note): Promise<void> {
  return withCleanup(() => {
    clearLeftovers(top, note);
    const instance = top.instance(UNATTENDED_INSTANCE);
    try {
      instance.create();
    } catch (error) {
      if (!hasCode(error, 'EEXIST')) throw error;
      throw new InputError('A recording has been started already. Save it with "wakeline record stop".');
    }
    try {
      configure(top, instance, settings, UNATTENDED_BUFFER_KB, note);
      instance.write('tracing_on', '1');
    } catch (error) {
      remove(instance, note);
      throw error;
    }
  });
}

/** Saves what `startRecording` began. If the output is refused, the events stay in the kernel for another try. */
export function stopRecording(top: Instance, output: OutputRequest, note: Note): Promise<RecordResult> {
  return withCleanup((defer) => {
    clearLeftovers(top, note);
    if (!top.hasFolder(`instances/${UNATTENDED_INSTANCE}`)) {
      throw new InputError('Nothing is being recorded. Begin with "wakeline record start".');
    }
    const instance = top.instance(UNATTENDED_INSTANCE);
    instance.write('tracing_on', '0');
    const destination = new Destination(output);
    defer(() => destination.close());
    const capture = new Capture(top, instance, destination);
    defer(() => remove(instance, note));
    defer(() => capture.close());
    return capture.save(note);
  });
}
