import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const COMMAND =
  /^(summary|report|latency|why|diagnose|compare|spans|profile|sql|export|record|serve|plugins|help|--help|-h|--version|-V)$/;

/** The packaged app is also the `wakeline` command. Gives the exit status if the arguments were one of its commands. */
export function runAsCommand(args: string[]): number | undefined {
  const words = args.filter((word) => word !== '--no-sandbox');
  if (!COMMAND.test(words[0] ?? '')) return undefined;
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  return spawnSync(process.execPath, [join(__dirname, 'wakeline.js'), ...words], { env, stdio: 'inherit' }).status ?? 1;
}
