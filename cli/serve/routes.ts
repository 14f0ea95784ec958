import { createReadStream, existsSync, readdirSync, statSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename, extname, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../core/read/input/input-error';
import { DOWNLOAD_PATH, UPLOAD_PATH } from '../../core/base/protocol/serve';
import { admit } from './guard';
import type { ServedFiles } from './served-files';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};
const BYTES = 'application/octet-stream';

const HEADERS = new Map([
  ['Content-Security-Policy', "frame-ancestors 'none'"],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Cache-Control', 'no-store'],
  // The address holds the token.
  ['Referrer-Policy', 'same-origin'],
  ['X-Content-Type-Options', 'nosniff'],
]);

/** The files of the window by their addresses. A request picks from these, and never makes a path. */
export function pageFiles(folder: string): Map<string, string> {
  const index = join(folder, 'index.html');
  if (!existsSync(index)) throw new InputError(`${index} is missing. Run "npm run build".`);
  const files = new Map([['/', index]]);
  const add = (address: string): void => {
    for (const entry of readdirSync(join(folder, address), { withFileTypes: true })) {
      if (entry.isDirectory()) add(`${address}${entry.name}/`);
      else files.set(address + entry.name, join(folder, address, entry.name));
    }
  };
  add('/');
  return files;
}

function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}

function sendFile(response: ServerResponse, path: string, type: string): Promise<void> {
  response.writeHead(200, { 'Content-Type': type, 'Content-Length': statSync(path).size });
  return pipeline(createReadStream(path), response);
}

/** A failure to store must not destroy the request, or the browser would never hear the cause. */
function bodyOf(request: IncomingMessage): PassThrough {
  const body = request.pipe(new PassThrough());
  request.on('error', (error) => body.destroy(error));
  // It may fail before anything reads it, and the reader learns of that by itself.
  return body.on('error', () => request.unpipe(body).resume());
}

/** Answers all that is not the socket. */
export function answerRequests(
  token: string,
  page: Map<string, string>,
  files: ServedFiles,
): (request: IncomingMessage, response: ServerResponse) => void {
  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of HEADERS) response.setHeader(name, value);
    const verdict = admit(request, token);
    if (verdict.refusal !== undefined) return sendText(response, 403, verdict.refusal);
    const { path, query } = verdict;
    if (request.method === 'POST' && path === `/${UPLOAD_PATH}`) {
      return sendText(response, 200, await files.receive(query.get('name') ?? '', bodyOf(request)));
    }
    if (request.method !== 'GET' && request.method !== 'HEAD') return sendText(response, 405, 'Not allowed.');
    // The page's own addresses are relative, and need the slash.
    if (path === '') return void response.writeHead(302, { Location: `/${token}/` }).end();
    const file = page.get(path);
    if (file) return sendFile(response, file, TYPES[extname(file)] ?? BYTES);
    const found =
      request.method === 'GET' &&
      path.startsWith(`/${DOWNLOAD_PATH}`) &&
      (await files.download(path.slice(1 + DOWNLOAD_PATH.length), (offered) => {
        const name = encodeURIComponent(basename(offered)).replace(/['()]/g, (c) => `%${c.charCodeAt(0).toString(16)}`);
        response.setHeader('Content-Disposition', `attachment; filename*=UTF-8''${name}`);
        return sendFile(response, offered, BYTES);
      }));
    if (!found) sendText(response, 404, 'Not found.');
  }

  return (request, response) =>
    void answer(request, response).catch((error: Error) =>
      response.headersSent ? response.destroy() : sendText(response, 500, error.message),
    );
}
