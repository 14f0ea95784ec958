import { type Command, InvalidArgumentError } from 'commander';
import { serve } from '../serve/serve';
import { addSymbolOptions, addTraceOptions, type TraceOptions } from '../trace-options';

const HELP = `
Examples:
  wakeline serve trace.dat
  wakeline serve --port 9000 before.dat after.dat

It listens on loopback only. From another machine, use a tunnel: ssh -N -L PORT:127.0.0.1:PORT SERVER`;

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

export function register(program: Command): void {
  addTraceOptions(
    addSymbolOptions(program.command('serve'))
      .description('serve the window to a browser')
      .argument('[files...]', 'the traces or workspaces that the browser may open')
      .option('--port <n>', 'the port, or 0 for any (default: 7447 if it is free)', parsePort),
  )
    .addHelpText('after', HELP)
    .action((files: string[], options: TraceOptions & { port?: number }) => serve(files, options));
}
