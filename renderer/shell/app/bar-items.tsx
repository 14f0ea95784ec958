import type { ReactElement } from 'react';
import { ErrorBoundary } from './error-boundary';
import { gather } from './features';

export function BarItems({ kind }: { kind: 'toolbarItems' | 'statusItems' | 'banners' }): ReactElement[] {
  return gather((feature) => feature[kind]).map(({ id, component: Item }) => (
    <ErrorBoundary key={id}>
      <Item />
    </ErrorBoundary>
  ));
}
