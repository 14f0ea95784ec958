import { open, rename, rm } from 'node:fs/promises';
import type { EventFileService } from '../../base/protocol/events';
import type { ServiceContext } from '../session/host';

class Cancelled extends Error {}

/** Saves an event list of any length as a text trace, a slice at a time. */
export function eventFileService(context: ServiceContext): EventFileService {
  let cancelled = false;
  const cancel = (): void => void (cancelled = true);
  context.onDispose(cancel);
  return {
    cancel,
    async save(name, scope, length) {
      cancelled = false;
      const queries = context.queries();
      const write = async (path: string): Promise<void> => {
        // The file may be the one that is being read, and must survive a failure.
        const partial = `${path}.${process.pid}.part`;
        const file = await open(partial, 'wx');
        try {
          for (let position = 0; position < length;) {
            // The worker forgets a list when enough others have been asked for.
            while ((await queries.extendList(scope)).done < 1 && !cancelled);
            if (cancelled) throw new Cancelled();
            const { text, next } = await queries.listText(scope, position, length);
            await file.writeFile(text);
            context.emit((position = next) / length);
          }
          await file.close();
          await rename(partial, path);
        } finally {
          await file.close();
          await rm(partial, { force: true });
        }
      };
      return context.host.saveFile(name, write).catch((error: unknown) => {
        if (error instanceof Cancelled) return undefined;
        throw error;
      });
    },
  };
}
