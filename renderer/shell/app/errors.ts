import { TRACE_CLOSED } from '../../../core/base/protocol/app';
import { toast } from '../../shared/ui/toast';

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** The answer was to a load that has gone; whoever asked will ask the new one. */
export function isOutdated(error: unknown): boolean {
  return messageOf(error) === TRACE_CLOSED;
}

export function reportError(error: unknown): void {
  if (!isOutdated(error)) toast(messageOf(error), 'error');
}
