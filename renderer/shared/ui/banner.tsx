import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

interface BannerProps {
  kind?: keyof typeof ICONS;
  actions?: ReactNode;
  children: ReactNode;
}

export function Banner({ kind = 'info', actions, children }: BannerProps): ReactElement {
  const Icon = ICONS[kind];
  return (
    <div className={`banner ${kind}`} role={kind === 'info' ? 'status' : 'alert'}>
      <Icon aria-hidden />
      <div className="banner-text">{children}</div>
      {actions}
    </div>
  );
}
