// A small trace in the shape of a phone's, with a planted answer for each job. Times are microseconds after second 100.

type Thread = [comm: string, pid: number, tgid: number, priority?: number];

const IDLE: Thread = ['swapper', 0, 0];
const UI: Thread = ['com.example.map', 1000, 1000];
const RENDER: Thread = ['RenderThread', 1001, 1000];
const LOADER: Thread = ['TileLoader', 1002, 1000];
const AUDIO: Thread = ['FastMixer', 701, 700, 96];
const HOG: Thread = ['dex2oat', 3000, 3000];
const FRAMES = 8;
const PERIOD = 50_000;
/** The fifth frame begins at 100.2 s. RenderThread, which it waits for, is kept off its CPU by dex2oat for 30 ms. */
const SLOW_FRAME = 4;

export function phoneTrace(): string {
  const lines: [number, string][] = [];
  const emit = (us: number, cpu: number, [comm, pid, tgid]: Thread, event: string) => {
    const task = `${(pid ? comm : '<idle>').padStart(16)}-${String(pid).padEnd(7)} (${String(tgid || '-------').padStart(7)})`;
    lines.push([us, `${task} [00${cpu}] d..2. 100.${String(us).padStart(6, '0')}: ${event}\n`]);
  };
  const change = (us: number, cpu: number, prev: Thread, next: Thread) => {
    const [from, to] = [prev, next].map(([comm, pid, , priority = 120], at) => {
      const side = at === 0 ? 'prev' : 'next';
      return `${side}_comm=${comm} ${side}_pid=${pid} ${side}_prio=${priority}`;
    });
    emit(us, cpu, prev, `sched_switch: ${from} prev_state=${prev === IDLE ? 'R' : 'S'} ==> ${to}`);
  };
  const run = (from: number, to: number, cpu: number, thread: Thread) => {
    change(from, cpu, IDLE, thread);
    change(to, cpu, thread, IDLE);
  };
  const wake = (us: number, cpu: number, waker: Thread, [comm, pid]: Thread) =>
    emit(us, cpu, waker, `sched_waking: comm=${comm} pid=${pid} prio=120 target_cpu=00${cpu}`);
  const mark = (us: number, cpu: number, thread: Thread, text: string) =>
    emit(us, cpu, thread, `tracing_mark_write: ${text}`);

  for (let frame = 0; frame < FRAMES; frame++) {
    const start = frame * PERIOD;
    const late = frame === SLOW_FRAME ? 30_000 : 0;
    change(start, 0, IDLE, UI);
    mark(start + 10, 0, UI, 'B|1000|Choreographer#doFrame');
    mark(start + 100, 0, UI, 'B|1000|layout');
    mark(start + 7100, 0, UI, 'E|1000');
    for (const name of ['Heap size (KB)', 'Tiles queued', 'Textures'])
      mark(start + 7200, 0, UI, `C|1000|${name}|${10 + frame}`);
    wake(start + 7900, 0, UI, RENDER);
    change(start + 8000, 0, UI, IDLE);
    if (late > 0) change(start + 7000, 1, IDLE, HOG);
    change(start + 8000 + late, 1, late > 0 ? HOG : IDLE, RENDER);
    wake(start + 8900 + late, 1, RENDER, UI);
    change(start + 9000 + late, 1, RENDER, IDLE);
    change(start + 9000 + late, 0, IDLE, UI);
    mark(start + 9010 + late, 0, UI, 'E|1000');
    change(start + 9100 + late, 0, UI, IDLE);

    run(start + 20_000, start + 23_000, 2, LOADER);
    run(start + 22_000, start + 23_000, 3, AUDIO);
    // A crowd of other apps, each with two threads that run briefly.
    for (let app = 0; app < 30; app++) {
      const [at, tgid] = [start + 40_000 + app * 200, 2000 + 10 * app];
      run(at, at + 50, 3, [`service${app}`, tgid, tgid]);
      run(at + 100, at + 120, 3, [`binder:${tgid}_1`, tgid + 1, tgid]);
    }
  }

  const resume = FRAMES * PERIOD;
  const worker: Thread = ['kworker/u8:2', 90, 90];
  for (const [at, [device, length]] of Object.entries({
    'ahci 0000:00:1f.2': 4000,
    'i915 0000:00:02.0': 9000,
    'usb 1-1': 6000,
  }).entries()) {
    emit(resume + at * 10, 2, worker, `device_pm_callback_start: ${device}, parent: pci0000:00, bus [resume]`);
    emit(resume + at * 10 + length, 2, worker, `device_pm_callback_end: ${device}, err=0`);
  }
  return lines
    .sort(([a], [b]) => a - b)
    .map(([, text]) => text)
    .join('');
}
