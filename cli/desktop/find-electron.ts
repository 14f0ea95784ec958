import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { cacheFolder } from '../../core/base/user-folders';

const DOWNLOAD_MS = 300_000;
/** All that the package's installer needs beside it. It unpacks into the folder that it is in. */
const INSTALLER = ['install.js', 'package.json', 'checksums.json'];

/** Why there can be no window, and what would give one. */
export interface Obstacle {
  reason: string;
  cure?: string;
}

function packageFolder(): string | undefined {
  try {
    return dirname(createRequire(__filename).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

function programIn(folder: string | undefined, dist = folder && join(folder, 'dist')): string | undefined {
  const record = folder && join(folder, 'path.txt');
  const name = record && fs.existsSync(record) ? fs.readFileSync(record, 'utf8') : 'electron';
  return dist && fs.existsSync(join(dist, name)) ? join(dist, name) : undefined;
}

function isWritable(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Runs the installer in `place`, with the modules that the package in `folder` sees. Throws what it complains of. */
function install(place: string, folder: string): void {
  if (process.stderr.isTTY) console.error('Downloading Electron, once…');
  const NODE_PATH = createRequire(join(folder, 'install.js')).resolve.paths('@electron/get')?.join(delimiter);
  const { stderr, status, error } = spawnSync(process.execPath, [join(place, 'install.js')], {
    env: { ...process.env, NODE_PATH },
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: DOWNLOAD_MS,
  });
  if (status === 0 && programIn(place)) return;
  throw error ?? new Error(/^\w*Error\b.*?: (.+)/m.exec(stderr)?.[1] ?? `its installer ended with status ${status}`);
}

/** For a package that belongs to root, as after `sudo npm install --global`. */
function installForUser(copy: string, folder: string): void {
  fs.mkdirSync(dirname(copy), { recursive: true });
  const work = fs.mkdtempSync(`${copy}-`);
  try {
    for (const name of INSTALLER) fs.copyFileSync(join(folder, name), join(work, name));
    install(work, folder);
    // Another start may have got there first.
    if (programIn(copy)) return;
    fs.rmSync(copy, { recursive: true, force: true });
    fs.renameSync(work, copy);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}

/**
 * Electron's program, which its package downloads on first use. This follows the package's own rules rather than
 * loading it, as that would print a stack trace on standard output when the download fails.
 */
export function findElectron(folder: string | undefined = packageFolder()): string | Obstacle {
  const chosen = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (chosen) {
    const cure = 'Correct ELECTRON_OVERRIDE_DIST_PATH, or unset it.';
    return programIn(folder, chosen) ?? { reason: `Electron is not installed in ${chosen}`, cure };
  }
  if (!folder)
    return { reason: 'Electron is not installed', cure: 'Install the npm package "electron" beside Wakeline.' };

  const { version } = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8')) as { version: string };
  const copy = join(cacheFolder(), 'electron', version);
  const found = (): string | undefined => programIn(folder) ?? programIn(copy);
  try {
    if (found()) return found()!;
    if (isWritable(folder)) install(folder, folder);
    else installForUser(copy, folder);
    return found()!;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cure = ['EACCES', 'EROFS', 'ENOSPC', 'ENOTDIR'].includes(code ?? '')
      ? `To install it for every user, run: sudo "${process.execPath}" "${join(folder, 'install.js')}"`
      : 'Try again with a way to github.com, or set ELECTRON_MIRROR or ELECTRON_OVERRIDE_DIST_PATH.';
    return { reason: `Electron could not be installed (${message})`, cure };
  }
}
