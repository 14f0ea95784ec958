import { UsageError } from '../core/read/input/input-error';

/** Tests names against the value of `--task`. */
export async function taskPattern(source: string): Promise<(name: string) => boolean> {
  const { compilePattern, PatternError } = await import('../core/base/display/pattern');
  try {
    const pattern = compilePattern(source);
    return (name) => pattern.test(name);
  } catch (error) {
    throw error instanceof PatternError ? new UsageError(`--task ${error.message}`) : error;
  }
}
