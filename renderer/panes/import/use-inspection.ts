import { useEffect, useState } from 'react';
import type { ImportChoice, ImportService, Inspection } from '../../../core/base/protocol/import';
import { service } from '../../shell/app/connection';
import { messageOf } from '../../shell/app/errors';

const TYPING_PAUSE_MS = 200;

const importService = service<ImportService>('import');

/** What the importers make of a file. The last answer stays while the next is on its way. */
export function useInspection(
  path: string,
  { importer, parameters }: ImportChoice,
): { inspection?: Inspection; pending: boolean } {
  const question = JSON.stringify({ importer, parameters });
  const [last, setLast] = useState<{ question: string; inspection: Inspection }>();
  const asked = last !== undefined;
  const answered = last?.question === question;
  useEffect(() => {
    if (answered) return;
    let wanted = true;
    const ask = async (): Promise<void> => {
      const inspection = await importService
        .inspect(path, JSON.parse(question) as ImportChoice)
        .catch((error): Inspection => ({ isTrace: false, importers: [], series: [], error: messageOf(error) }));
      if (wanted && inspection) setLast({ question, inspection });
    };
    const timer = setTimeout(() => void ask(), asked ? TYPING_PAUSE_MS : 0);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [path, question, asked, answered]);
  useEffect(() => () => void importService.cancel(), []);
  return { inspection: last?.inspection, pending: !answered };
}
