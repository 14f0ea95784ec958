import { ArrowRight } from 'lucide-react';
import type { ReactElement } from 'react';
import icon from '../../../assets/icon.svg';
import { useSession } from '../app/connection';
import { runCommand, useCommands } from '../commands/command-table';
import { keyLabel } from '../commands/keys';
import { LoadingScreen } from '../files/loading';
import { LibraryList } from '../library/library-list';
import { Button } from '../../shared/ui/button';
import './start.css';

const BEATS = [0, 1, 2, 3, 4, 5, 10.2, 11, 12, 13, 14];

function DemoCard(): ReactElement {
  return (
    <button type="button" className="demo-card" onClick={() => runCommand('help.demo')}>
      <svg viewBox="0 0 340 34" aria-hidden>
        <text y="21">audio</text>
        <line x1="42" x2="340" y1="26.5" y2="26.5" />
        {BEATS.map((beat) => (
          <rect key={beat} x={44 + beat * 20.5} y="8" width="5" height="18" rx="1" />
        ))}
        <rect className="stall" x="153" y="8" width="98.5" height="18" rx="1" />
        <text className="stall-label" x="202" y="21">
          42 ms?
        </text>
      </svg>
      <span className="muted">A music player’s audio thread must run every 10 ms. Once, it stalled.</span>
      <strong>
        Open the demo and find out why <ArrowRight aria-hidden />
      </strong>
    </button>
  );
}

export function StartScreen(): ReactElement | null {
  const { loading, shown } = useSession();
  const buttons = useCommands()
    .commands.filter(({ start }) => start !== undefined)
    .sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
  if (loading) return <LoadingScreen loading={loading} />;
  if (shown) return null;
  return (
    <div className="pane-scroll">
      <div className="start">
        <div className="start-top">
          <div className="start-intro">
            <div className="start-brand">
              <img src={icon} alt="" />
              <div>
                <h1>Wakeline</h1>
                <p className="muted">Who ran, who waited, and why.</p>
              </div>
            </div>
            <div className="start-buttons">
              {buttons.map(({ id, label, icon, enabled }, index) => (
                <Button
                  key={id}
                  kind={index === 0 ? 'primary' : 'plain'}
                  icon={icon}
                  disabled={!enabled}
                  onClick={() => runCommand(id)}
                >
                  {label}
                </Button>
              ))}
            </div>
            <p className="muted">Or drop a file here: ftrace text, trace.dat, perf.data, Perfetto, or a workspace.</p>
          </div>
          <DemoCard />
        </div>
        <LibraryList />
        <p className="start-hints muted">
          <kbd>{keyLabel('Ctrl+O')}</kbd> Open <kbd>{keyLabel('Ctrl+Shift+P')}</kbd> All commands <kbd>?</kbd> Keys and
          mouse
        </p>
      </div>
    </div>
  );
}
