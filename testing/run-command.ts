import { Command } from 'commander';
import { vi } from 'vitest';

/** Runs a command in this process, and gives what it wrote and its exit status. */
export async function runCommand(register: (program: Command) => void, ...words: string[]) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  register(program);
  const written = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => Boolean((written[name] += text))),
  );
  await program.parseAsync(words, { from: 'user' }).finally(() => spies.forEach((spy) => spy.mockRestore()));
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  return { ...written, status };
}
