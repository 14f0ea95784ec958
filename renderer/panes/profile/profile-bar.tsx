import { ArrowDownUp, ImageDown, Maximize2, Minimize2, Search, ZoomOut } from 'lucide-react';
import type { ReactElement } from 'react';
import { printable } from '../../../core/base/display/escape';
import { formatPercent } from '../../../core/base/display/numbers';
import type { Profile, ProfileSource } from '../../../core/base/protocol/profile';
import { Button, IconButton } from '../../shared/ui/button';
import { useScope } from '../../shared/view/scope';
import { useLayout } from '../../shell/app/layout-store';
import { ChoiceBar } from '../statistics/choice-bar';
import { RangeNote } from '../statistics/range-note';
import { chooseSource, NOTHING_CHOSEN, toggleInverted, useProfile } from './profile-store';

const STATES = { all: 'All', asleep: 'Asleep', blocked: 'Blocked', waiting: 'Waiting' };

export const sourceTitle = ({ kind, name }: ProfileSource): string =>
  printable(kind === 'samples' ? `Samples: ${name}` : kind === 'events' ? `Stacks of ${name}` : name);

interface ProfileBarProps {
  sources: ProfileSource[];
  source: ProfileSource;
  profile: Profile | undefined;
  onSave: (() => void) | undefined;
}

export function ProfileBar({ sources, source, profile, onSave }: ProfileBarProps): ReactElement {
  const { state, inverted, search, zoom } = useProfile();
  const scope = useScope();
  const tall = useLayout((layout) => layout.tall);
  return (
    <div className="pane-bar profile-bar">
      <select aria-label="Source" value={source.id} onChange={({ target }) => chooseSource(target.value)}>
        {sources.map((option) => (
          <option key={option.id} value={option.id}>
            {sourceTitle(option)}
          </option>
        ))}
      </select>
      {source.kind === 'off-cpu' && (
        <ChoiceBar
          label="State"
          choices={STATES}
          chosen={state ?? 'all'}
          onChoose={(id) => useProfile.setState({ state: id === 'all' ? undefined : id, ...NOTHING_CHOSEN })}
        />
      )}
      <Button
        kind="quiet"
        icon={ArrowDownUp}
        aria-pressed={inverted}
        title="Begin at the innermost functions (I)"
        onClick={toggleInverted}
      >
        Invert
      </Button>
      {zoom.length > 0 && (
        <Button kind="quiet" icon={ZoomOut} title="Show all (Esc)" onClick={() => useProfile.setState({ zoom: [] })}>
          Zoom out
        </Button>
      )}
      <span className="spacer" />
      <RangeNote scope={scope} />
      {profile?.matched && profile.whole.weight > 0 && (
        <span className="profile-matched" role="status">
          {formatPercent(profile.matched.weight / profile.whole.weight)} match
        </span>
      )}
      <label className="icon-input">
        <Search aria-hidden />
        <input
          aria-label="Search functions"
          placeholder="Search functions"
          spellCheck={false}
          autoComplete="off"
          value={search}
          onChange={({ target }) => useProfile.setState({ search: target.value, chosen: undefined, list: 'functions' })}
          onKeyDown={({ key }) => key === 'Escape' && useProfile.setState({ search: '' })}
        />
      </label>
      <IconButton icon={ImageDown} label="Save the graph as SVG" disabled={!onSave} onClick={onSave} />
      <IconButton
        icon={tall ? Minimize2 : Maximize2}
        label={tall ? 'Give the room back to the timeline' : 'Give the graph more room'}
        onClick={() => useLayout.setState({ tall: !tall })}
      />
    </div>
  );
}
