import { expect, test } from 'vitest';
import { loadDriverTrace } from '../../../testing/driver-trace';
import { faultsOf, pluginWith, runPlugin, startLog } from '../../../testing/run-plugin';
import type { LoadedTrace } from '../../build/load/loaded-trace';

const STATE = 2;
const textOf = (trace: LoadedTrace, id: number) => (trace.seek(id), trace.text());
const registering = (body: string) => pluginWith(`register(pevent) { ${body} }`);

test.each([
  [`s.puts('gone'); s.reset(); s.puts('a%d'); s.putc('b'); s.putc(99)`, 'a%dbc'],
  [`s.printf('%-4s|%04x|%lld|%5u%%', 'ab', 255, -5n, 7)`, 'ab  |00ff|-5|    7%'],
  [`s.printf('%.2f ms|%f|%06.1f|%s', 1.5, 2n, -3.14, 'x')`, '1.50 ms|2.000000|-003.1|x'],
  [`s.print_field(e, 'cookie')`, '18446744073709551615'],
  [`s.print_fields(e, ['desc', 'busy'])`, 'desc=0xabc0 busy=1'],
  [`s.print_fields(e)`, 'cookie=18446744073709551615 done=dma_end desc=0xabc0 busy=1 status={1,2,3,4}'],
  [`s.print_num_field('<%llx>', e, 'cookie')`, '<ffffffffffffffff>'],
  [`s.print_num_field('pid %d', e, 'common_pid')`, 'pid 7'],
  [`s.print_func_field('then %s()', e, 'done')`, 'then dma_end()'],
  [
    `s.puts([s.print_field(e, 'no'), s.print_num_field('%d', e, 'no'), s.print_func_field('%s', e, 'no')].join())`,
    'false,false,false',
  ],
])('%s', async (body, text) => {
  const trace = await loadDriverTrace(
    registering(`pevent.register_event_handler('dma', 'dma_state', (s, e) => { ${body} })`),
  );
  expect(textOf(trace, STATE)).toBe(text);
});

test('registering again replaces a handler and says so, and unregistering restores the text', async () => {
  const { logged, trace } = await runPlugin(
    `register(pevent) {
      const says = (text) => (s) => s.puts(text);
      log(pevent.register_event_handler('sys', 'one', says('first')));
      log(pevent.register_event_handler('sys', 'one', says('second')));
      pevent.register_event_handler('sys', 'two', says('gone'));
      log(pevent.unregister_event_handler('sys', 'two'));
      log(pevent.unregister_event_handler('sys', 'two'));
      log(pevent.file_endian);
    }`,
    ...['one: n=1', 'two: n=2'],
  );
  expect(logged).toEqual([false, true, true, false, '<']);
  expect([textOf(trace, 0), textOf(trace, 1)]).toEqual(['second', 'n=2']);
});

test("a handler for another system's event of that name is not used", async () => {
  const trace = await loadDriverTrace(
    registering(`pevent.register_event_handler('net', 'dma_state', (s) => s.puts('net'))`),
  );
  expect(textOf(trace, STATE)).toContain('busy=');
});

test('a print function serves a print format, in either byte order', async () => {
  const logged = startLog();
  const plugin = registering(`
    log([pevent.file_endian, pevent.register_print_function('onoff', () => 'first'),
      pevent.register_print_function('onoff', (busy) => ['off', 'on'][busy])]);`);
  for (const little of [true, false]) {
    const trace = await loadDriverTrace(plugin, little);
    expect([textOf(trace, STATE), trace.info().warnings]).toEqual(['busy=on done=dma_end', []]);
  }
  expect(logged).toEqual([
    ['<', false, true],
    ['>', false, true],
  ]);
});

test('without its print function, an event is shown by its fields', async () => {
  const trace = await loadDriverTrace(
    registering(`pevent.register_print_function('onoff', () => 'on'); pevent.unregister_print_function('onoff');`),
  );
  expect(textOf(trace, STATE)).toContain('busy=1');
  expect(trace.info().warnings).toMatchObject([{ kind: 'print-format', message: expect.stringContaining('onoff') }]);
});

test('a handler that throws leaves the text as it was, and is told of', async () => {
  const { trace } = await runPlugin(
    `register(pevent) { pevent.register_event_handler(null, 'one', (s) => {\n s.puts('half'); s.nope(); }) }`,
    'one: n=1',
  );
  expect(textOf(trace, 0)).toBe('n=1');
  expect(faultsOf(trace)).toMatchObject([{ line: 2, event: expect.stringContaining('one: n=1') }]);
});
