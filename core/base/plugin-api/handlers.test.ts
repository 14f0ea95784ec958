import { describe, expect, test } from 'vitest';
import { loadDriverTrace } from '../../../testing/driver-trace';
import { arrows, drawn, line, loadText, rowsNamed, switchLine } from '../../../testing/load-text';
import { eventLines, faultsOf, pluginWith, runPlugin, startLog } from '../../../testing/run-plugin';
import { samples } from '../../../testing/samples';
import { describeRows } from '../../build/contents/describe-rows';

describe('handlers', () => {
  test('hooks frame the events, and tell of losses', async () => {
    const logged = startLog();
    const text = `${line(0, 1, 'a-1', 'one: x=1')}CPU:1 [LOST 5 EVENTS]\n${line(9, 1, 'a-1', 'two: x=2')}`;
    const members = `do_start() { log('start') }, do_end() { log('end') },
      do_all_events(proj, event) { log(event.event) }, do_lost_events(proj, cpu, count) { log([cpu, count]) }`;
    const trace = await loadText(text, { 'mine.ts': pluginWith(members) });
    expect(logged).toEqual(['start', 'one', [1, 5], 'two', 'end']);
    expect(drawn(trace, 'one')).toEqual(['0']);
  });

  test('a wildcard takes events from their rows of ticks, and is listed with its calls', async () => {
    const { logged, trace } = await runPlugin(
      `'do_event_i2c_*_done'(proj, event) { log(event.event) }`,
      ...['i2c_read_done: x', 'i2c_done: x', 'i2c_write_done: x'],
    );
    expect(logged).toEqual(['i2c_read_done', 'i2c_write_done']);
    expect([drawn(trace, 'i2c_read_done'), drawn(trace, 'i2c_done')]).toEqual([[], ['1']]);
    expect(trace.info().plugins.at(-1)).toMatchObject({ name: 'mine', events: ['i2c_*_done'], calls: 2 });
  });

  test('functions are handled by name, also as the compiler copied them', async () => {
    const { logged } = await runPlugin(
      `do_function_kick(proj, event) { log([event.callee, event.caller]) }, do_all_functions() { log('any') }`,
      ...['kick <-probe', 'other <-probe', 'kick.isra.0 <-resume'],
    );
    expect(logged.filter((entry) => entry === 'any')).toHaveLength(3);
    expect(logged.filter(Array.isArray)).toEqual([
      ['kick', 'probe'],
      ['kick.isra.0', 'resume'],
    ]);
  });

  test('a trace_printk is handled and parsed by the name in the source', async () => {
    const { logged } = await runPlugin(
      `additional_ftrace_parsers: [['kick', 'queue %d', 'n']], do_event_kick(proj, event) { log([event.event, event.n]) }`,
      ...['kick.isra.0: queue 1', 'kick.part.0.constprop.2: queue 2', 'kick.other: queue 3'],
    );
    expect(logged).toEqual([
      ['kick.isra.0', 1],
      ['kick.part.0.constprop.2', 2],
    ]);
  });

  test('plugins run in the order of their names, after the built-ins', async () => {
    const logged = startLog();
    const plugin = (name: string) =>
      pluginWith(`do_event_sched_switch(proj) { log('${name} ' + proj.current_process(0).name) }`);
    await loadText(switchLine(0, 0, 'old-1', 'S', 'new-2'), { 'b.ts': plugin('b'), 'a.ts': plugin('a') });
    expect(logged).toEqual(['a new', 'b new']);
  });

  test('events come in time order, with fresh state, from a file that is out of order', async () => {
    const source = `let seen = []; export default { do_event_step(proj, event) { seen.push(event.n) },
      do_end(proj) { proj.generic_add_warning('saw ' + seen) } }`;
    const text = [5, 9, 1].map((us) => line(us, us % 2, 'a-1', `step: n=${us}`)).join('');
    const { warnings } = (await loadText(text, { 'mine.ts': source })).info();
    expect(warnings.filter(({ kind }) => kind === 'plugin')).toMatchObject([{ message: 'saw 1,5,9', count: 1 }]);
  });
});

describe('event', () => {
  test('from text', async () => {
    const { logged } = await runPlugin(
      `do_event_state(proj, e) {
        log([e.event, e.linenumber, e.common_comm, e.common_pid, e.common_cpu, e.keys()]);
        log([e.n, e.who, e.absent, e.field('big'), [...e.field('who')], e.field('absent')]);
      }`,
      ...['first: x', 'state: n=-3 who=a b big=18446744073709551615'],
    );
    expect(logged).toEqual([
      ['state', 2, 'app', 7, 1, ['n', 'who', 'big']],
      [-3, 'a b', null, '18446744073709551615n', [97, 32, 98], null],
    ]);
  });

  test('from trace.dat', async () => {
    const logged = startLog();
    await loadDriverTrace(
      pluginWith(`do_event_dma_begin(proj, e) { log([e.buf, e.chan, e.dev]) }, do_event_dma_state(proj, e) {
        log([e.linenumber, e.common_comm, e.keys()]);
        log([e.busy, e.done, e.desc, e.status, e.absent, e.field('cookie'), e.field('desc'), [...e.field('status')]]);
      }`),
    );
    expect(logged).toEqual([
      ['chan=3 dev=uart0', 3, 'uart0'],
      [3, 'worker one', ['cookie', 'done', 'desc', 'busy', 'status']],
      [1, 'dma_end', '0xabc0', [1, 2, 3, 4], null, '18446744073709551615n', `${0xabc0}n`, [1, 2, 3, 4]],
    ]);
  });
});

describe('patterns', () => {
  async function parsed(parsers: string[][], ...texts: string[]) {
    const { logged, trace } = await runPlugin(
      `additional_ftrace_parsers: ${JSON.stringify(parsers.map((parser) => ['probe', ...parser]))},
      do_event_probe(proj, e) { log(Object.fromEntries(e.keys().map((key) => [key, e[key]]))) }`,
      ...texts.map((text) => `probe: ${text}`),
    );
    expect(faultsOf(trace)).toEqual([]);
    return logged;
  }

  test('a pasted printk format', async () => {
    const format = '(%s)+[%c] %5lu%% 0x%08llx %-3d| %pS %p\\n';
    const text = '(a.b c)+[Z]    42% 0x0000beef -7 | kick+0x10/0x40 [mod] ffff888100001000';
    expect(await parsed([[format, ...'abcdefg']], text)).toEqual([
      { a: 'a.b c', b: 'Z', c: 42, d: 0xbeef, e: -7, f: 'kick', g: '0xffff888100001000' },
    ]);
  });

  test('the first that matches wins, and name=value is the last resort', async () => {
    const parsers = [
      ['got %d', 'number'],
      ['got %s', 'word'],
    ];
    expect(await parsed(parsers, 'got 5', 'got five', 'lost=5')).toEqual([
      { number: 5 },
      { word: 'five' },
      { lost: 5 },
    ]);
  });
});

describe('proj', () => {
  const ROW = `const row = proj.generic_find_process(0, 'row', 'mine');`;

  test('spans by id, nested spans, and their lengths', async () => {
    const { logged, trace } = await runPlugin(
      `do_event_start(proj, e) { ${ROW} proj.generic_process_start(row, e, { id: e.id, label: 'id' + e.id }) },
      do_event_stop(proj, e) { ${ROW} log(proj.generic_process_end(row, e, { id: e.id, unseen: e.id === 2 })) },
      do_event_push(proj, e) { ${ROW} proj.generic_process_push(proj.generic_find_child(row, 'calls'), e) },
      do_event_pop(proj, e) { ${ROW} log(proj.generic_process_pop(proj.generic_find_child(row, 'calls'), e)) }`,
      ...[
        'start: id=1',
        'start: id=2',
        'stop: id=1',
        'stop: id=1',
        'stop: id=2',
        'pop: x',
        'push: x',
        'push: x',
        'pop: x',
      ],
    );
    expect(logged).toEqual([2000, null, null, null, 1000]);
    expect(drawn(trace, 'row')).toEqual(['0-2 id1', ' 1-4 id2?']);
    expect(drawn(trace, 'calls')).toEqual(['6-8 running?', ' 7-8 running']);
  });

  test('spans, links and samples with given times, in any order', async () => {
    const { trace } = await runPlugin(
      `do_event_at(proj, e) { ${ROW}
        const [from, to] = [e.from, e.to].map((us) => e.timestamp + 1000 * us);
        proj.generic_add_span(row, from, to);
        proj.generic_add_link(proj.current_process(1), from, row, to);
        proj.generic_add_sample(proj.generic_find_series('level', { parent: row }), from, e.to);
      }`,
      ...['at: from=10 to=12', 'at: from=2 to=4'],
    );
    expect(drawn(trace, 'row')).toEqual(['3-5 running', '10-12 running']);
    expect(arrows(trace)).toEqual(['app > row @3-5', 'app > row @10-12']);
    expect(samples(trace, 'level')).toEqual(['3 4', '10 12']);
  });

  test('a span that preempts is what runs on its CPU', async () => {
    const { logged } = await runPlugin(
      `do_event_enter(proj, e) { ${ROW} proj.generic_process_start(row, e, { preempts: true }) },
      do_event_leave(proj, e) { ${ROW} proj.generic_process_stop(row, e) },
      do_event_ask(proj) { log(proj.current_process(1).name) }`,
      ...['ask: x', 'enter: x', 'ask: x', 'leave: x', 'ask: x'],
    );
    expect(logged).toEqual(['app', 'row', 'app']);
  });

  test.each([`{ mine_bg: '#D8F0D8', hot: '#ff0000' }`, '`\nmine_bg\t\t#d8f0d8\n\nhot   #ff0000\n`'])(
    'colours and classes: %s',
    async (colors) => {
      const members = `additional_colors: ${colors}, additional_process_types: { mine: 'power' },
        do_event_tick(proj, e) { ${ROW} proj.generic_process_single_event(row, e, { color: 'hot' }) }`;
      const trace = await loadText(eventLines('tick: x'), { 'mine.ts': pluginWith(members) });
      expect(describeRows(trace.model)[rowsNamed(trace, 'row')[0].id]).toMatchObject({
        group: 'power',
        tint: '#d8f0d8',
      });
      expect(trace.model.styles.get(1)).toEqual({ label: '', color: '#ff0000' });
    },
  );
});
