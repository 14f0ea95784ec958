import { closeSync, constants, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../read/input/input-error';
import type { RecordProgress, RecordResult } from '../base/protocol/record';
import { Capture } from './capture';
import { configure, type Note, setOption, type TraceSettings } from './configure';
import { Destination, type OutputRequest } from './destination';
import { Flight } from './flight';
import { clearLeftovers, dismantle, ownInstanceName } from './leftovers';
import { causeOf, hasCode } from './system-error';
import { TopMessages } from './top-messages';
import { clockNow } from './trace-clock';
import type { Instance } from './tracefs';
import { Watch } from './watch';

const TURN_EVERY_MS = 100;
/** For each CPU. It holds about 200,000 events. */
const KB_FOR_A_SECOND = 8192;
/** Between `start` and `stop` nothing drains the buffers, so they are all the room there is. */
const UNATTENDED_BUFFER_KB = 32768;
const UNATTENDED_INSTANCE = 'wakeline-started';

export interface RecordHooks {
  note: Note;
  progress(progress: RecordProgress): void;
  /** Called once tracing is on. The recording ends when it resolves, and is dropped if it rejects. */
  run(): Promise<void>;
  /** Called once a flight recording has stopped, before the saving, which can take seconds. */
  landed?(): void;
}

type Defer = (step: () => void) => void;

function remove(top: Instance, instance: Instance, note: Note): void {
  try {
    dismantle(top, instance);
  } catch (error) {
    note(`Could not remove ${instance.path}: ${causeOf(error)}. Close its files, then record again or use rmdir.`);
  }
}

/** Runs `action`, then what it deferred in reverse, however it ends. A refusal by the system becomes a sentence. */
async function withCleanup<T>(action: (defer: Defer) => T | Promise<T>): Promise<T> {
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

type Turn = 'idle' | 'behind' | 'done';

/** Takes turns until one is the last, or the recording is told to end. */
async function whileRunning(hooks: RecordHooks, turn: (seconds: number) => Turn): Promise<void> {
  const began = performance.now();
  const ended = new AbortController();
  const running = hooks.run().finally(() => ended.abort());
  // It is awaited below, unless a turn ends the recording first.
  running.catch(() => undefined);
  while (!ended.signal.aborted) {
    const state = turn((performance.now() - began) / 1000);
    if (state === 'done') return;
    await sleep(state === 'behind' ? 0 : TURN_EVERY_MS, undefined, { signal: ended.signal }).catch(() => undefined);
  }
  await running;
}

/** Makes an instance that is removed afterwards, and that the kernel stops and empties if this process is killed. */
function temporaryInstance(top: Instance, name: string, note: Note, defer: Defer): Instance {
  const instance = top.instance(name);
  instance.create();
  defer(() => remove(top, instance, note));
  const lifeline = instance.open('free_buffer', constants.O_WRONLY);
  defer(() => closeSync(lifeline));
  setOption(instance, 'disable_on_free', 1);
  instance.write('tracing_on', '0');
  return instance;
}

async function drainAll(capture: Capture, hooks: RecordHooks): Promise<RecordResult> {
  await whileRunning(hooks, (seconds) => {
    const behind = capture.drain(true);
    if (capture.failure) return 'done';
    capture.messages.poll(false);
    hooks.progress({ seconds, bytes: capture.bytes });
    return behind ? 'behind' : 'idle';
  });
  capture.stop(hooks.note);
  return capture.save(hooks.note);
}

async function fly(flight: Flight, capture: Capture, hooks: RecordHooks): Promise<RecordResult> {
  let told = -1;
  await whileRunning(hooks, (seconds) => {
    if (Math.floor(seconds) > told) hooks.progress({ seconds: (told = Math.floor(seconds)) });
    return flight.poll() ? 'done' : 'idle';
  });
  const report = flight.land();
  hooks.landed?.();
  return capture.save(hooks.note, report);
}

/** Records in an instance that lasts as long as this call. */
export function record(
  top: Instance,
  settings: TraceSettings,
  output: OutputRequest,
  hooks: RecordHooks,
): Promise<RecordResult> {
  return withCleanup(async (defer) => {
    const { note } = hooks;
    const { until, keepNs = 0 } = settings.flight ?? {};
    clearLeftovers(top, note);
    const destination = new Destination(output);
    defer(() => destination.close());
    const instance = temporaryInstance(top, ownInstanceName(), note, defer);
    const clock = configure(top, instance, settings, Math.ceil(KB_FOR_A_SECOND * (1 + keepNs / 1e9)), note);
    if (until && clockNow(instance) === undefined) {
      throw new InputError(`The clock "${clock}" counts ticks, and a flight recording needs one that counts time.`);
    }
    const capture = new Capture(top, instance, destination);
    defer(() => capture.close());
    capture.messages.advise(note);
    if (!until) {
      instance.write('tracing_on', '1');
      return drainAll(capture, hooks);
    }

    let watch: Watch | undefined;
    if (until.latencyNs !== undefined || until.events.length > 0) {
      watch = new Watch(
        top,
        temporaryInstance(top, `${ownInstanceName()}-watch`, note, defer),
        capture.ring,
        until,
        note,
      );
      defer(() => watch!.close());
      watch.arm(clock);
    }
    const flight = new Flight(top, instance, capture, watch, until, keepNs, note);
    flight.takeOff();
    return fly(flight, capture, hooks);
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
      new TopMessages(top, instance, 0n).advise(note);
      instance.write('tracing_on', '1');
    } catch (error) {
      remove(top, instance, note);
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
    const ageMs = Math.ceil(Date.now() - statSync(instance.path).ctimeMs);
    const capture = new Capture(top, instance, destination, ageMs * 1e6);
    defer(() => remove(top, instance, note));
    defer(() => capture.close());
    capture.stop(note);
    return capture.save(note);
  });
}
