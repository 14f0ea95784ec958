// A folder laid out like tracefs, so that no test traces the machine it runs on. Its pages and formats are those of
// fixtures/tracefs, and fixtures/tracefs.txt.zst is the kernel's own text of the same events.
// Importing this makes `mkdir` and `rmdir` of an instance in such a folder act as they do in the kernel.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const RECORDED = fileURLToPath(new URL('../fixtures/tracefs', import.meta.url));
const CONTROLS = {
  available_events: 'sched:sched_switch\nsched:sched_waking\n',
  available_filter_functions: 'vfs_read\nvfs_write\n',
  buffer_size_kb: '7 (expanded: 1408)\n',
  current_tracer: 'nop\n',
  free_buffer: '',
  set_ftrace_filter: '',
  trace: '',
  'options/pause-on-trace': '0\n',
  'events/ftrace/print/trigger': '',
  'events/sched/sched_switch/trigger': '',
  tracing_on: '1\n',
  'events/sched/sched_switch/enable': '0\n',
  'events/sched/sched_switch/filter': 'none\n',
  'events/sched/sched_waking/enable': '0\n',
  'events/sched/sched_waking/filter': 'none\n',
};
const { mkdirSync, rmdirSync } = fs;

function fill(folder) {
  fs.cpSync(RECORDED, folder, { recursive: true });
  mkdirSync(join(folder, 'options'));
  for (const [file, text] of Object.entries(CONTROLS)) fs.writeFileSync(join(folder, file), text);
}

export function layOutTracefs(folder) {
  fill(folder);
  fs.writeFileSync(join(folder, 'set_event'), '');
  mkdirSync(join(folder, 'instances'));
  fs.writeFileSync(join(folder, 'instances.fake'), '');
  return folder;
}

const isInstance = (path) =>
  typeof path === 'string' && basename(dirname(path)) === 'instances' && fs.existsSync(`${dirname(path)}.fake`);

fs.mkdirSync = (path, options) => {
  const made = mkdirSync(path, options);
  if (isInstance(path)) fill(path);
  return made;
};

fs.rmdirSync = (path, options) => {
  if (isInstance(path)) for (const name of fs.readdirSync(path)) fs.rmSync(join(path, name), { recursive: true });
  rmdirSync(path, options);
};
