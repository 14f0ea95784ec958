import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fakeSession } from '../../../testing/fake-session';
import { TRACE_CLOSED } from '../../base/protocol/app';
import type { Host } from './host';

async function opened(host?: Partial<Host>) {
  const made = fakeSession(host);
  const path = made.file('trace');
  await made.page.open({ path });
  made.workers[0].tell.loaded();
  return { ...made, path };
}

function fakeIntervals() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
}

describe('loading', () => {
  test('shows a new trace as soon as it can be drawn, and Cancel removes it', async () => {
    const { session, page, workers, file } = fakeSession();
    await page.open({ path: file('trace') });
    workers[0].progress({ drawable: false });
    expect(session.state().shown).toBeUndefined();
    workers[0].progress({ drawable: true });
    expect(session.state()).toMatchObject({ shown: { load: 1 }, loading: { progress: { done: 0.5 } } });
    await page.cancel();
    expect(session.state()).toMatchObject({ shown: undefined, loading: undefined, failure: undefined });
    expect(workers[0].closed).toBe(true);
  });

  test('keeps the old chart until a reload is whole and the window has changed over', async () => {
    const { session, page, workers } = await opened();
    await page.reload({ from: '1.5' });
    workers[1].progress({ drawable: true });
    expect(session.state().shown).toMatchObject({ load: 1, opening: 1 });
    workers[1].tell.loaded();
    expect(session.state().shown).toMatchObject({ load: 2, opening: 1, request: { from: '1.5' } });
    await expect(page.query(1, 'info', [])).resolves.toMatchObject({ events: 7 });
    await page.showing(2);
    expect(workers.map(({ closed }) => closed)).toEqual([true, false]);
    await expect(page.query(1, 'info', [])).rejects.toThrow(TRACE_CLOSED);
  });

  test('a reload that fails keeps the chart, and the next does not repeat its change', async () => {
    const { session, page, workers } = await opened();
    await page.reload({ from: '99' });
    workers[1].tell.failed('No events.');
    expect(session.state()).toMatchObject({ shown: { load: 1 }, failure: { message: 'No events.' } });
    await page.reload();
    expect(workers[2].request.from).toBeUndefined();
  });

  test('a worker that dies leaves a message, and the trace comes back with its view', async () => {
    const { session, page, workers } = await opened();
    await page.keepView(1, { zoom: 3 });
    workers[0].tell.failed('Out of memory.');
    expect(session.state()).toMatchObject({ shown: undefined, failure: { message: 'Out of memory.' } });
    await page.reload();
    workers[1].tell.loaded();
    expect(await page.savedView(session.state().shown!.opening)).toEqual({ zoom: 3 });
  });

  test('names a plugin that holds the load up, but not one that is merely busy', async () => {
    fakeIntervals();
    const { session, page, workers, file } = fakeSession();
    await page.open({ path: file('trace') });
    workers[0].plugin = '/loop.ts';
    for (let second = 0; second < 10; second++) {
      workers[0].progress({});
      vi.advanceTimersByTime(1000);
    }
    expect(session.state().loading?.stuckIn).toBeUndefined();
    vi.advanceTimersByTime(2000);
    expect(session.state().loading?.stuckIn).toBe('/loop.ts');
    await page.disableStuckPlugin();
    expect([workers[0].closed, workers[1].request.disabledPlugins]).toEqual([true, ['/loop.ts']]);
  });

  test('notices a trace that changes or vanishes', async () => {
    fakeIntervals();
    const { session, file, path, profile } = await opened();
    await expect.poll(() => profile.records()).toHaveLength(1);
    const stale = () => (vi.advanceTimersByTime(500), session.state().stale);
    file('trace', 'another recording');
    await expect.poll(stale).toEqual({ path, how: 'changed' });
    rmSync(path);
    await expect.poll(stale).toEqual({ path, how: 'vanished' });
  });

  test('of two files opened at once, the second gets its own window', async () => {
    const openWindow = vi.fn();
    const { page, workers, file } = fakeSession({ openWindow });
    const [one, two] = [file('one'), file('two')];
    await Promise.all([page.open({ path: one }), page.open({ path: two })]);
    expect([workers.map(({ request }) => request.path), openWindow.mock.calls]).toEqual([[one], [[{ path: two }]]]);
  });
});

describe('what a page may do', () => {
  test('it reads only what the host allows, as a trace or an overlay', async () => {
    const { session, page, workers, file, path } = await opened({ mayRead: (path) => path.endsWith('/trace') });
    const other = file('other');
    await page.open({ path: other });
    expect(session.state().failure?.message).toMatch(/not among the files/);
    await expect(page.reload({ overlays: [{ path: other }] })).rejects.toThrow(/not among the files/);
    await page.reload({ path: other });
    expect(workers.map(({ request }) => request.path)).toEqual([path, path]);
  });

  test('it compares only with what the host allows, and shows that in its own window', async () => {
    const openWindow = vi.fn();
    const { session, page, workers, file, path } = await opened({
      mayRead: (path) => !path.endsWith('/secret'),
      openWindow,
    });
    const [other, secret] = [file('other'), file('secret')];
    for (const request of [{ path: secret }, { path: other, overlays: [{ path: secret }] }])
      await expect(page.call('compare', 'compare', [request])).rejects.toThrow(/not among the files/);
    await page.call('compare', 'show', [{ path: secret }]);
    expect(session.state().failure?.message).toMatch(/not among the files/);
    await page.call('compare', 'show', [{ path: other }]);
    expect([workers.map(({ request }) => request.path), openWindow.mock.calls]).toEqual([[path, other], []]);
  });

  test('it cannot choose plugins, export to a path, or reach past a service', async () => {
    const { page, workers } = await opened({ pluginFolders: ['/given'] });
    await page.reload({ pluginFolders: ['/its/own'] } as object);
    expect(workers[1].request.pluginFolders).toEqual(['/given']);
    for (const name of ['exportData', '$call', ['exportData']]) {
      await expect(page.query(1, name as string, [])).rejects.toThrow(/no query/);
    }
    await expect(page.call('library', 'constructor', [])).rejects.toThrow(/no function/);
  });
});

describe('the library', () => {
  test('gives a trace its view and overlays back, but not to a new recording of that name', async () => {
    const first = fakeSession();
    const [path, overlays] = [first.file('trace'), [{ path: first.file('vmstat'), offsetNs: 5 }]];
    await first.page.open({ path, overlays });
    first.workers[0].tell.loaded();
    await expect.poll(() => first.profile.records()).toMatchObject([{ facts: { events: 7, durationNs: 500 } }]);
    await first.page.keepView(1, { zoom: 3 });
    await first.session.dispose();

    const { page, workers, file } = fakeSession({}, first.folder);
    await page.open({ path });
    expect([await page.savedView(1), workers[0].request.overlays]).toEqual([{ zoom: 3 }, overlays]);
    await page.open({ path: file('trace', 'TRACE') });
    expect([await page.savedView(2), workers[1].request.overlays]).toEqual([{}, undefined]);
  });
});

describe('a workspace whose files have moved', () => {
  const workspace = JSON.stringify({
    format: 'wakeline-workspace',
    version: 1,
    trace: { path: 'old/trace', overlays: [{ path: 'old/vmstat' }, { path: 'old/lost' }] },
    view: { zoom: 3 },
  });

  test('asks for the trace, finds what moved with it, and can do without an overlay', async () => {
    const { session, page, workers, file, folder } = fakeSession();
    mkdirSync(join(folder, 'new'));
    const [trace, vmstat] = [file('new/trace'), file('new/vmstat')];
    await page.open({ path: file('w.wakeline', workspace) });
    expect(session.state().missing).toMatchObject({ path: join(folder, 'old/trace'), optional: false });
    await page.locate(trace);
    expect(session.state().missing).toMatchObject({ path: join(folder, 'old/lost'), optional: true });
    await page.locate(undefined);
    expect(workers[0].request).toMatchObject({ path: trace, overlays: [{ path: vmstat }] });
    expect([session.state().missing, await page.savedView(1)]).toEqual([undefined, { zoom: 3 }]);
  });

  test('takes a file that the host forbids for a missing one', async () => {
    const { session, page, workers, file, folder } = fakeSession({ mayRead: (path) => path.endsWith('.wakeline') });
    mkdirSync(join(folder, 'old'));
    const trace = file('old/trace');
    await page.open({ path: file('w.wakeline', workspace) });
    expect(session.state().missing?.path).toBe(trace);
    await page.locate(undefined);
    expect([session.state().missing, workers]).toEqual([undefined, []]);
  });
});
