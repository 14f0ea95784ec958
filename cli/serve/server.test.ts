import { createBirpc } from 'birpc';
import { once } from 'node:events';
import fs from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import type { SessionFunctions } from '../../core/base/protocol/app';
import { TAB_EXPIRED, TAB_TAKEN } from '../../core/base/protocol/serve';
import { decodeMessage, encodeMessage } from '../../core/base/protocol/wire';
import { giveFile } from './given-files';
import { ServedFiles } from './served-files';
import { type RunningServer, startServer } from './server';

const folder = fs.mkdtempSync(join(tmpdir(), 'wakeline-server-'));
const files = new ServedFiles();
const options = { given: [], files, pageFolder: join(folder, 'page'), pluginFolders: [], port: 0 };
const notGiven = join(folder, 'private.txt');
const workspace = JSON.stringify({ format: 'wakeline-workspace', version: 1, trace: { path: notGiven } });
let server: RunningServer, base: string, origin: string;

beforeAll(async () => {
  fs.mkdirSync(options.pageFolder);
  fs.writeFileSync(join(options.pageFolder, 'index.html'), 'the page');
  fs.writeFileSync(notGiven, 'private');
  server = await startServer(options);
  ({ pathname: base, origin } = new URL(server.address));
});

afterAll(async () => {
  await server.close();
  files.removeAll();
  fs.rmSync(folder, { recursive: true });
});

async function ask(path: string, headers: Record<string, string> = {}, body?: string) {
  const method = body === undefined ? 'GET' : 'POST';
  const sent = request({ host: '127.0.0.1', port: server.port, path, headers, method }).end(body);
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

const upload = async (name: string, body: string) =>
  (await ask(`${base}upload?${new URLSearchParams({ name })}`, { origin }, body)).text;

const dial = (path: string, headers: Record<string, string> = { origin }) =>
  new WebSocket(`ws://127.0.0.1:${server.port}${path}`, { headers });

async function connect(query: string) {
  const socket = dial(`${base}socket?${query}`);
  await once(socket, 'open');
  const session = createBirpc<SessionFunctions>(
    { stateChanged: () => {} },
    {
      post: (message) => socket.send(encodeMessage(message)),
      on: (take) => void socket.on('message', (data: Buffer) => take(decodeMessage(data))),
    },
  );
  return { socket, session, state: async () => (await session.hello()).state };
}

describe('a request', () => {
  test('with the token gets the page, also through a tunnel on another port', async () => {
    expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
    expect(await ask(base)).toMatchObject({ status: 200, text: 'the page' });
    expect((await ask(base.slice(0, -1))).headers.location).toBe(base);
    const tunnel = { host: 'localhost:9000', origin: 'http://localhost:9000' };
    expect((await ask(base, tunnel)).status).toBe(200);
    await once(dial(`${base}socket?tab=tunnel`, tunnel), 'open');
  });

  test.each<[string, () => [string, Record<string, string>]]>([
    ['no token', () => ['/', { origin }]],
    ['a wrong token', () => [`/${'0'.repeat(32)}/`, { origin }]],
    ['a part of the token', () => [`${base.slice(0, -2)}/`, { origin }]],
    ['another host', () => [base, { host: 'other.example', origin: 'http://other.example' }]],
    ['a host that only starts well', () => [base, { host: 'localhost.example', origin: 'http://localhost.example' }]],
    ['another origin', () => [base, { origin: 'http://other.example' }]],
    ['the origin of another local port', () => [base, { origin: 'http://127.0.0.1:1' }]],
    ['a hidden origin', () => [base, { origin: 'null' }]],
  ])('with %s is refused everywhere', async (_, wrong) => {
    const [path, headers] = wrong();
    expect((await ask(path, headers)).status).toBe(403);
    expect((await ask(`${path}upload?name=a`, headers, 'a')).status).toBe(403);
    await expect(once(dial(`${path}socket`, headers), 'open')).rejects.toThrow('403');
  });

  test('without an origin can neither upload nor connect', async () => {
    expect((await ask(`${base}upload?name=a`, {}, 'a')).status).toBe(403);
    await expect(once(dial(`${base}socket`, {}), 'open')).rejects.toThrow('403');
  });

  test.each(['../private.txt', '..%2fprivate.txt', 'download/../private.txt'])('for %s finds nothing', async (path) => {
    expect((await ask(base + path)).status).toBe(404);
  });
});

describe('a page', () => {
  test('cannot open a file that was not given, alone or as an overlay', async () => {
    const { session, state } = await connect('tab=paths');
    for (const wanted of [{ path: notGiven }, { path: await upload('a.txt', 'a'), overlays: [{ path: notGiven }] }]) {
      await session.dismissFailure();
      await session.open(wanted);
      expect((await state()).failure?.message).toContain(`${notGiven} is not among the files`);
    }
  });

  test('cannot name a file through a workspace, as the command line can', async () => {
    const { session, state } = await connect('tab=workspace');
    await session.open({ path: await upload('a.wakeline', workspace) });
    expect((await state()).missing?.path).toBe(notGiven);

    const others = new ServedFiles();
    fs.writeFileSync(join(folder, 'a.wakeline'), workspace);
    await giveFile(join(folder, 'a.wakeline'), others);
    expect(others.mayRead(notGiven)).toBe(true);
  });

  test.each([
    ['tracé 1.dat', 'tracé 1.dat'],
    ['../../plugins/a.ts', 'a.ts'],
    ['..', 'trace'],
  ])('uploads %s into the private folder', async (name, stored) => {
    const path = await upload(name, 'bytes');
    expect([basename(path), files.isTemporary(path), files.mayRead(path)]).toEqual([stored, true, true]);
    expect(fs.readFileSync(path, 'utf8')).toBe('bytes');
  });

  test('downloads an export once', async () => {
    const id = await files.offer('é (1).csv', (path) => fs.promises.writeFile(path, 'a,b'));
    const { text, headers } = await ask(`${base}download/${id}`);
    expect([text, headers['content-disposition']]).toEqual([
      'a,b',
      "attachment; filename*=UTF-8''%C3%A9%20%281%29.csv",
    ]);
    await vi.waitFor(async () => expect((await ask(`${base}download/${id}`)).status).toBe(404));
  });

  test('finds its own session again after a dropped connection', async () => {
    const first = await connect('tab=a');
    await first.session.open({ path: notGiven });
    first.socket.terminate();
    const again = await connect('tab=a&resume');
    expect((await again.state()).failure?.request.path).toBe(notGiven);
    expect((await (await connect('tab=b')).state()).failure).toBeUndefined();

    const [[taken]] = await Promise.all([once(again.socket, 'close'), connect('tab=a')]);
    const [expired] = await once(dial(`${base}socket?tab=unknown&resume`), 'close');
    expect([taken, expired]).toEqual([TAB_TAKEN, TAB_EXPIRED]);
  });

  test('that sends nonsense loses only its connection', async () => {
    const { socket } = await connect('tab=nonsense');
    socket.send('no message');
    expect((await once(socket, 'close'))[0]).toBe(1007);
    expect((await ask(base)).status).toBe(200);
  });
});

test('the command line is told of a port that is in use, and of a file that is not there', async () => {
  await expect(startServer({ ...options, port: server.port })).rejects.toThrow('it is in use');
  await expect(giveFile(join(folder, 'none'), files)).rejects.toThrow('no such file');
  await expect(giveFile(folder, files)).rejects.toThrow('is a folder');
});
