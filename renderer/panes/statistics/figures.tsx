import { ChartPie } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Scope } from '../../../core/base/protocol/scope';
import { useTrace } from '../../shell/app/trace-store';
import { EmptyState } from '../../shared/ui/empty-state';

/** A topic's table, with its charts beside it. The benchmark reads from the range that an answer has come. */
export function Figures({ scope: { range }, children }: { scope: Scope; children: ReactNode }): ReactElement {
  return (
    <div className="figures" data-range={`${range.from} ${range.to}`}>
      {children}
    </div>
  );
}

/** Says what is missing, and from which events it would come. */
export function NoFigures(props: { scope: Scope; what: string; events?: string; children?: ReactNode }): ReactElement {
  const { ownRange } = useTrace().info;
  const { range, rows, cpus } = props.scope;
  const whole = range.from <= ownRange.from && range.to >= ownRange.to && !rows && !cpus;
  return (
    <Figures scope={props.scope}>
      <EmptyState icon={ChartPie} title={`No ${props.what} in ${whole ? 'this trace' : 'the selection'}`}>
        {props.events ? (
          <>
            They come from <code>{props.events}</code> events.
          </>
        ) : (
          props.children
        )}
      </EmptyState>
    </Figures>
  );
}
