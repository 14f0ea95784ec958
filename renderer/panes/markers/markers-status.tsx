import type { ReactElement } from 'react';
import { countOf } from '../../../core/base/display/numbers';
import { showPane } from '../../shell/app/layout-store';
import { Button } from '../../shared/ui/button';
import { useView } from '../../shared/view/view-store';

export function MarkersStatus(): ReactElement | null {
  const count = useView((view) => view.markers.length);
  if (count === 0) return null;
  return (
    <Button kind="link" onClick={() => showPane('markers')}>
      {countOf(count, 'marker')}
    </Button>
  );
}
