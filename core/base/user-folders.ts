import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where the user's settings and plugins live, by each platform's convention. */
export function configFolder(): string {
  const { WAKELINE_CONFIG_DIR, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (WAKELINE_CONFIG_DIR) return WAKELINE_CONFIG_DIR;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'wakeline');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'wakeline');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'wakeline');
}

export function pluginsFolder(): string {
  return join(configFolder(), 'plugins');
}

/** For what can be fetched again. */
export function cacheFolder(): string {
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'wakeline');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'wakeline');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'wakeline');
}
