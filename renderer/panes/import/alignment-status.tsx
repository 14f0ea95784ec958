import type { ReactElement } from 'react';
import { showPane } from '../../shell/app/layout-store';
import { useTrace } from '../../shell/app/trace-store';
import { Button } from '../../shared/ui/button';
import { ADDED_FILES_PANE } from './import-actions';
import { countOf } from '../../../core/base/display/numbers';

/** Leads to the added files. It says all the time that a file's place on the timeline is a guess, until the user has placed it. */
export function AlignmentStatus(): ReactElement | null {
  const { info, request } = useTrace();
  const guessed = (info.overlays ?? []).filter(({ alignedBy }, index) => {
    const overlay = request.overlays?.[index];
    return alignedBy === 'starts' && !overlay?.align && !overlay?.offsetNs;
  });
  if (!info.overlays?.length) return null;
  const which = guessed.length === 1 ? guessed[0].name : countOf(guessed.length, 'added file');
  return (
    <Button kind="link" onClick={() => showPane(ADDED_FILES_PANE)}>
      {guessed.length > 0 ? `${which}: starts aligned` : countOf(info.overlays.length, 'added file')}
    </Button>
  );
}
