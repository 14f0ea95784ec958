import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { missingNames } from './check-names';
import { compileFilters } from './compile-filters';
import { complete } from './complete';
import { systemOf } from './kernel-systems';
import { parseFilter } from './parse-filter';
import { FilterError, pointAt } from './syntax';

/** A bigint is read as a rounded number, as readers do. `[text, bits]` is a pointer or a state. */
function matches(filters, fields = {}, { name = 'sample', system = undefined } = {}) {
  const field = (key) => {
    if (!Object.hasOwn(fields, key)) return undefined;
    const value = fields[key];
    if (Array.isArray(value)) return { read: () => value[0], exact: () => value[1] };
    if (typeof value === 'bigint') return { read: () => Number(value), exact: () => value };
    return { read: () => value, exact: () => undefined };
  };
  const type = { name, system, kind: 'event', field, keys: () => Object.keys(fields) };
  const test = compileFilters([filters].flat().map(parseFilter), type, { cpu: 2, pid: 7, comm: () => 'Audio' });
  return typeof test === 'boolean' ? test : test();
}

describe('the list of events', () => {
  test.each([
    ['sched_switch', true],
    ['SCHED_Switch', true],
    ['sched', true],
    ['sched/', true],
    ['sched/sched_switch', true],
    ['sched/.*', true],
    ['.*/sched_s.*', true],
    ['irq, sched_switch', true],
    ['sched_(?:switch|waking):', true],
    ['sched_\\(switch\\|waking\\)', true],
    ['[[:alpha:]]{5,6}_switch', true],
    ['sched_sw', false],
    ['switch', false],
    ['irq/sched_switch', false],
    ['sched_sw|x', false],
  ])('%s', (filter, expected) => {
    expect(matches(filter, {}, { name: 'sched_switch', system: 'sched' })).toBe(expected);
    expect(matches(filter, {}, { name: 'sched_switch' })).toBe(expected);
  });

  test('a recorded system wins over the name', () => {
    expect(matches('sched/.*', {}, { name: 'sched_probe', system: 'kprobes' })).toBe(false);
  });

  test.each(
    Object.entries({
      softirq_entry: 'irq',
      irq_handler_entry: 'irq',
      irq_work_entry: 'irq_vectors',
      irq_disable: 'preemptirq',
      hrtimer_start: 'timer',
      cpu_frequency_limits: 'power',
      sys_enter: 'raw_syscalls',
      sys_enter_read: 'syscalls',
      mydriver_start: 'mydriver',
    }),
  )('%s is in %s', (name, system) => expect(systemOf(name)).toBe(system));

  test('filters form a union', () => {
    expect(matches(['sample: a == 1', 'sample: a == 2'], { a: 2 })).toBe(true);
    expect(matches(['sample: a == 1', 'other'], { a: 2 })).toBe(false);
    expect(matches(['sample: a == 1', 'sample'], { a: 2 })).toBe(true);
  });
});

describe('conditions', () => {
  const fields = {
    ret: -14,
    flags: 6,
    state: 0xffffffff,
    big: 9007199254740993n,
    all: 0xffffffffffffffffn,
    load: 0.5,
    comm: 'Video,1: "x"',
    ptr: ['0xffff8d1dfb926418', 0xffff8d1dfb926418n],
    fn: ['tick_handler', 0xffffffff81000010n],
  };
  test.each([
    'ret == -14 && ret < 0 && -ret == 14 && ret > -15',
    'ret == 0xfffffffffffffff2 && all == -1 && all > 0',
    'state == -1 && -1 == state && !(state != -1) && state != -2 && state > 0 && state == 4294967295',
    '(flags & 4) == 4 && flags & 4 == 4 && flags & 2 && !(flags & 1)',
    'flags == 6 || flags == 1 && flags == 2',
    '1 + 2 * 3 == 7 && 10 - 3 - 2 == 5 && 7 / 2 == 3 && -7 / 2 == -3 && 7 % 4 == 3',
    '1 << 40 == 0x10000000000 && ~flags & 7 == 1 && (flags ^ 2 | 1) == 5',
    'flags == 06 && 010 == 8 && 0b110 == flags && 6UL == flags',
    'big == 9007199254740993 && big != 9007199254740992 && big & 1 && big - 1 < big',
    'big =~ "993$"',
    'ptr == 0xffff8d1dfb926418 && ptr != 0xffff8d1dfb926419 && ptr & 0xff == 0x18',
    'fn == "tick_handler" && fn == 0xffffffff81000010',
    'load > 0.25 && load * 2 == 1',
    'comm == "Video,1: \\"x\\"" && comm != \'video\'',
    'comm =~ "^video" && comm !~ "^audio" && comm =~ "audio|VIDEO" && comm =~ "audio\\|video" && comm =~ "\\d"',
    'comm =~ "^[a-z]\\+,[0-9]\\?:" && comm =~ "^\\(vi\\)*deo" && comm =~ "\\<video\\>" && comm !~ "\\<ideo"',
    'comm !~ "o\\+" && comm !~ "\\(video\\)" && comm !~ "\\.\\?"',
    'comm ~ "Vid*" && comm ~ "?ideo,[0-9]*" && comm ~ "[!a-z]*" && comm ~ "!a*" && !(comm ~ "vid*")',
    '!(comm ~ "Vid") && !(comm ~ "V.*")',
    'COMM == "Audio" && CPU == 2 && PID == 7 && common_pid == 7',
    '!(nothing == 1) && !(nothing != 1) && !(nothing !~ "a") && !(nothing + 1 > 0) && !nothing',
    '!(constructor != 1) && !(flags / 0 == 0) && !(1 << 9999999999 > 0)',
  ])('%s', (condition) => {
    expect(matches(`sample: ${condition}`, fields)).toBe(true);
    expect(matches(`sample: !(${condition})`, fields)).toBe(false);
    expect(matches(condition, fields)).toBe(true);
  });

  test.each([
    ['S', 1],
    ['D', 2],
    ['R', 0],
    ['R+', 256],
    ['I', 128],
    ['D|K', 130],
  ])('prev_state %s is %d where only its letters are known', (letters, bits) => {
    const condition = `prev_state == ${bits} && prev_state == "${letters}" && prev_state == ${letters}`;
    expect(matches(condition, { prev_state: letters })).toBe(true);
    expect(matches('prev_state == 4 || prev_state == T', { prev_state: letters })).toBe(false);
  });

  test('the recorded bits of prev_state win', () => {
    expect(matches('prev_state == 1024 && prev_state == "R+"', { prev_state: ['R+', 1024n] })).toBe(true);
  });

  test('a pattern that makes backtracking explode ends', () => {
    expect(matches('comm =~ "^(a+)+$"', { comm: `${'a'.repeat(5000)}b` })).toBe(false);
  });

  test('arithmetic agrees with bigints', () => {
    const integer = fc.oneof(
      fc.bigInt(-9n, 9n),
      fc.bigInt(-(2n ** 32n), 2n ** 32n),
      fc.bigInt(-(2n ** 63n), 2n ** 64n),
    );
    fc.assert(
      fc.property(integer, integer, fc.bigInt(0n, 63n), (a, b, n) => {
        const results = { 'a + b': a + b, 'a - b': a - b, 'a * b': a * b, 'a & b': a & b, 'a | b': a | b };
        Object.assign(results, { 'a ^ b': a ^ b, 'a << n': a << n, 'a >> n': a >> n, '~a': ~a });
        if (b !== 0n) Object.assign(results, { 'a / b': a / b, 'a % b': a % b });
        for (const [text, value] of Object.entries(results)) {
          expect(matches(`${text} == ${value} && ${text} < ${value + 1n}`, { a, b, n }), text).toBe(true);
        }
        expect(matches(`a < ${b}`, { a })).toBe(a < b);
      }),
      { seed: 5, numRuns: 200 },
    );
  });
});

describe('errors', () => {
  function failure(text) {
    try {
      parseFilter(text);
    } catch (error) {
      if (!(error instanceof FilterError)) throw error;
      return error;
    }
  }

  test.each([
    ['a: b = 1', 6, 'Write "=="'],
    ['a: b == ', 9, 'missing'],
    ['a: (b == 1', 4, 'never closed'],
    ['a: b == 1)', 10, 'has no "("'],
    ['a: b == "x', 9, 'never closed'],
    ['a: b == 1 c == 2', 11, 'operator'],
    ['a: 1 < b < 3', 10, 'Join'],
    ['a: b =~ "("', 9, 'cannot be read'],
    ['a: b ~ 3', 8, 'pattern in quotes'],
    ['a: b == 09', 9, 'octal'],
    ['a,,b', 3, 'missing'],
    ['a, *b', 4, '".*"'],
    ['  ', 1, 'empty'],
    [`a: ${'('.repeat(5000)}`, 205, 'nest'],
  ])('%.30s', (text, column, message) => {
    const error = failure(text);
    expect(error.message).toContain(message);
    expect(error.place.start + 1).toBe(column);
  });

  test('the mark stands under the place', () => {
    expect(pointAt('a: bad == 1', { start: 3, end: 6 }, 'No.')).toBe('column 4: No.\n  a: bad == 1\n     ^^^');
  });

  test('any text either runs or gives an error inside it', () => {
    const pieces = [...'():,/"\'\\~!-[]*&|<=1a ', '&&', '==', '=~', 'sample', '0x', '\\|'];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (parts) => {
        const text = parts.join('');
        const error = failure(text);
        if (error) expect(error.place.start).toBeLessThanOrEqual(text.length);
        else expect(matches(text, { a: 1 })).toBeTypeOf('boolean');
        expect(complete(text, text.length, EVENTS).end).toBe(text.length);
      }),
      { seed: 5, numRuns: 2000 },
    );
  });
});

const EVENTS = [
  { name: 'sched_switch', fields: ['prev_comm', 'prev_pid', 'next_pid'] },
  { name: 'sched_waking', fields: ['comm', 'pid'] },
  { name: 'softirq_entry', fields: ['vec'] },
];

test.each([
  ['sched_swich', 0, 'sched_switch'],
  ['irq, switch', 5, 'sched_switch'],
  ['irq/sched_waking', 0, 'sched/sched_waking'],
  ['sched_w*', 0, 'sched_w.*'],
  ['sched_switch: prev_pdi == 1', 14, 'prev_pid'],
  ['sched_switch: cpu == 1', 14, 'CPU'],
  ['sched_waking: comm == thumbnailer', 22, '"thumbnailer"'],
])('%s names what the trace lacks', (text, start, nearest) => {
  expect(missingNames(parseFilter(text), EVENTS)).toMatchObject([{ start, nearest }]);
});

test.each(['cycles:u', 'cpu/event=0x3c,umask=0/', 'a|b {"é"}'])('the name offered for %s selects it', (name) => {
  const [{ nearest }] = missingNames(parseFilter('x'), [{ name, fields: [] }]);
  expect(complete('', 0, [{ name, fields: [] }]).options[0].name).toBe(nearest);
  expect(matches(nearest, {}, { name })).toBe(true);
  expect(matches(`${nearest}: a == 1`, { a: 1 }, { name })).toBe(true);
});

test('a field of any selected event is known', () => {
  expect(missingNames(parseFilter('sched: pid == 1 || next_pid == 1 || CPU == 0'), EVENTS)).toEqual([]);
});

test.each([
  ['sch', ['sched_switch', 'sched_waking', 'sched']],
  ['irq/', ['softirq_entry']],
  ['irq,wak', ['sched_waking']],
  ['sched_switch: prev_', ['prev_comm', 'prev_pid']],
  ['irq: vec == 1 && ', ['vec', 'COMM', 'CPU', 'PID']],
  ['sched_waking: comm == "p', []],
  ['sched_waking: pid == ', []],
  ['softirq_entry', []],
])('%s completes', (text, names) => {
  expect(complete(text, text.length, EVENTS).options.map(({ name }) => name)).toEqual(names);
});
