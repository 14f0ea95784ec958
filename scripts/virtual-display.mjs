import { spawn } from 'node:child_process';
import { once } from 'node:events';

export const lacksDisplay = () => process.platform === 'linux' && !process.env.DISPLAY;

/** Starts Xvfb where there is no display. The caller kills `server`. */
export async function virtualDisplay(width, height) {
  if (!lacksDisplay()) return undefined;
  const server = spawn(
    'Xvfb',
    ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', `${width}x${height}x24`],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  await once(server, 'spawn');
  const [number] = await once(server.stdout, 'data');
  return { server, name: `:${String(number).trim()}` };
}
