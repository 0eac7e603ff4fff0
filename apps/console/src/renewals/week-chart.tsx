import type { RenewalState } from '@nross/policy';
import type { CSSProperties } from 'react';
import { Link } from 'react-router';
import { shortDayOf } from '../time';
import { renewalStates } from '../words';

export const states = Object.keys(renewalStates) as RenewalState[];

interface Week {
  from: string;
  minDays: number;
  maxDays: number;
  byState: Partial<Record<RenewalState, number>>;
}

const totalOf = ({ byState }: Pick<Week, 'byState'>) =>
  states.reduce((sum, state) => sum + (byState[state] ?? 0), 0);

/** Stacked bars. Each is a link to its certificates, and says in words what its colours show. */
export function WeekChart({ weeks, linkTo }: { weeks: Week[]; linkTo: (week: Week) => string }) {
  const most = Math.max(...weeks.map(totalOf), 3);
  const present = (week: Week) => states.filter((state) => week.byState[state]);
  return (
    <>
      <ol className="plain-list weeks">
        {weeks.map((week) => {
          const counts = present(week).map(
            (state) => `${String(week.byState[state])} ${renewalStates[state][0].toLowerCase()}`,
          );
          return (
            <li key={week.from}>
              <Link
                to={linkTo(week)}
                title={counts.join('; ')}
                aria-label={`${totalOf(week)} ${shortDayOf(week.from)} onwards. ${counts.join('; ')}`}
              >
                <span className="bar">
                  {present(week).map((state) => (
                    <i
                      key={state}
                      data-state={state}
                      style={{ '--share': (week.byState[state] ?? 0) / most } as CSSProperties}
                    />
                  ))}
                  <b>{totalOf(week)}</b>
                </span>{' '}
                {shortDayOf(week.from)}
              </Link>
            </li>
          );
        })}
      </ol>
      <ul className="plain-list legend" aria-label="Key">
        {states
          .filter((state) => weeks.some((week) => week.byState[state]))
          .map((state) => (
            <li key={state} data-state={state}>
              {renewalStates[state][0]}
            </li>
          ))}
      </ul>
    </>
  );
}
