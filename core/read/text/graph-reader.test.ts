import { expect, test } from 'vitest';
import { readEvents } from '../../../testing/read-events';

async function read(text: string) {
  const { events, warnings } = await readEvents(text.slice(1));
  const lines = events.map(
    ({ ns, cpu, pid, name, text }) => `${ns} cpu${cpu} pid${pid} ${name.replace('funcgraph_', '')} ${text}`,
  );
  return { lines, events, warnings };
}

const CALLS = [
  '1000000000 cpu1 pid7 entry --> outer (0)',
  '1000001000 cpu1 pid7 entry --> leaf (1)',
  '1000001913 cpu1 pid7 exit <-- leaf (1)',
  '1000009000 cpu1 pid7 exit <-- outer (0)',
];

test.each([
  [
    'the kernel',
    `
    1.000000 |   1)     sh-7       |               |  outer() {
    1.000001 |   1)     sh-7       |   0.913 us    |    leaf();
    1.000009 |   1)     sh-7       |   9.156 us    |  }
`,
  ],
  [
    'the kernel with flags, modules, arguments and results',
    `
    1.000000 |   1)     sh-7       |  d..2. |               |  outer [ext4](n=1) { /* <-caller */
    1.000001 |   1)     sh-7       |  d..2. |   0.913 us    |    leaf(); /* ret=0x0 */
    1.000001 |   1)     sh-7       |  d..2. |   ==========> |
    1.000009 |   1)     sh-7       |  d..2. | + 19.156 us   |  } /* outer [ext4] ret=0x0 */
`,
  ],
  [
    'trace-cmd',
    `
  sh-7 [001] 1.000000: funcgraph_entry:                   |  outer() {
  sh-7 [001] 1.000001: funcgraph_entry:        0.913 us   |    leaf();
  sh-7 [001] 1.000009: funcgraph_exit:         9.156 us   |  }
`,
  ],
  [
    'trace-cmd -N and -R',
    `
  sh-7 [001] 1.000000000: funcgraph_entry:      --> outer (0)
  sh-7 [001] 1.000001000: funcgraph_entry:       func=leaf depth=1
  sh-7 [001] 1.000001913: funcgraph_exit:        func=leaf depth=1 overrun=0 calltime=157c2fa845
  sh-7 [001] 1.000009000: funcgraph_exit:       <-- outer (0) (start: 157c2fa845  end: 157c339e60) over: 0
`,
  ],
])('reads calls as %s prints them', async (_, text) => {
  const { lines, events, warnings } = await read(text);
  expect(lines).toEqual(CALLS);
  expect(events[1].line).toBe(2);
  expect(events[2]).toMatchObject({ comm: 'sh', fields: { func: 'leaf', depth: 1 } });
  expect(warnings).toEqual([]);
});

test("a leaf returns in its turn, and never after its CPU's next line", async () => {
  const { lines } = await read(`
    1.000000 |   0)      a-1       |   5.900 us    |  slow();
    1.000002 |   1)      b-2       |               |  /* sched_waking: pid=3 */
    1.000005 |   0)      a-1       |               |  /* hello
there */
`);
  expect(lines).toEqual([
    '1000000000 cpu0 pid1 entry --> slow (0)',
    '1000002000 cpu1 pid2 sched_waking pid=3',
    '1000005000 cpu0 pid1 exit <-- slow (0)',
    '1000005000 cpu0 pid1 tracing_mark_write hello\nthere',
  ]);
});

test('without times and tasks, calls keep their lengths, banners name the tasks, and a warning says what to do', async () => {
  const { lines, events, warnings } = await read(`
# tracer: function_graph
 2)               |  outer() {
 2)   2.000 us    |    leaf();
 2) + 10.500 us   |  }
 ------------------------------------------
 2)      sh-7      =>   rcu_pre-15  
 ------------------------------------------

 2)   1.000 us    |  } /* schedule */
`);
  expect(lines).toEqual([
    '0 cpu2 pid7 entry --> outer (0)',
    '0 cpu2 pid7 entry --> leaf (1)',
    '2000 cpu2 pid7 exit <-- leaf (1)',
    '10500 cpu2 pid7 exit <-- outer (0)',
    '10500 cpu2 pid15 exit <-- schedule (0)',
  ]);
  expect(events.map(({ comm }) => comm)).toEqual(['sh', 'sh', 'sh', 'sh', 'rcu_pre']);
  expect(warnings).toMatchObject([
    { kind: 'no-absolute-times', message: expect.stringContaining('funcgraph-abstime') },
  ]);
});

test('without times, events of several CPUs stay in order', async () => {
  const { events } = await read(`
 0)               |  outer() {
 1)   3.000 us    |  leaf();
 0) + 10.000 us   |  }
 1)   1.000 us    |  leaf();
`);
  expect(events.map(({ ns }) => ns)).toEqual([0n, 0n, 3000n, 10_000n, 10_000n, 11_000n]);
});
