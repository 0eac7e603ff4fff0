import { NativeSelect, Text } from '@mantine/core';
import { fullName, requestKinds, type RequestKind } from '@nross/policy';
import { Card, Loaded, Page, Quiet, withClause } from '@nross/ui';
import { address, useAddress } from '../address';
import {
  channelsFor,
  groundsFor,
  useCircumstances,
  whyNotFor,
  type Circumstances,
} from '../kinds/circumstances';
import { kinds, kindsAbout } from '../kinds/kinds';
import { useParticipantFilter } from '../lists/list';
import { useMe } from '../session/me';
import { To } from '../words';

export function ChooseKindPage() {
  const me = useMe();
  const { values, change } = useAddress();
  const filter = useParticipantFilter();
  const participantId = me.isOfficer ? values.participantId : me.participant.id;
  return (
    <Page
      title="New request"
      lead={
        me.is('user-administrator') && (
          <>
            For a bank that is not a participant yet,{' '}
            <To path="/requests/new/participant-onboarding">record a new participant</To>.
          </>
        )
      }
    >
      {filter && (
        <NativeSelect
          label="For which participant?"
          maw={420}
          data={[{ value: '', label: 'Choose a participant' }, ...filter.options]}
          value={participantId ?? ''}
          onChange={(event) => change({ participantId: event.target.value, userId: undefined })}
        />
      )}
      {me.isOfficer && me.hasTasks && !participantId && (
        <Text>
          In an emergency,{' '}
          <To path="/requests/new/continuity-access?all=yes">
            open the continuity site for all participants
          </To>
          .
        </Text>
      )}
      {participantId && <Kinds participantId={participantId} userId={values.userId} />}
    </Page>
  );
}

function Kinds({ participantId, userId }: { participantId: string; userId: string | undefined }) {
  return (
    <Loaded query={useCircumstances(participantId)}>
      {(circumstances) => {
        const user = circumstances.users.find(({ id }) => id === userId);
        const choices = (about: 'users' | 'participant') => (
          <ul className="plain-list choices">
            {kindsAbout(about).map(({ kind, purpose }) => {
              const { title } = requestKinds[kind];
              const reason = whyNot(kind, circumstances, userId);
              return (
                <li key={kind}>
                  <Text fw={600}>
                    {reason ? (
                      title
                    ) : (
                      <To path={address(`/requests/new/${kind}`, { participantId, userId })}>{title}</To>
                    )}
                  </Text>
                  {reason ? <Quiet>Not available. {reason}</Quiet> : <Text size="sm">{purpose}</Text>}
                </li>
              );
            })}
          </ul>
        );
        return (
          <>
            <Card title={user ? `For ${fullName(user)}` : 'For a user'}>{choices('users')}</Card>
            {!user && <Card title="For the participant">{choices('participant')}</Card>}
          </>
        );
      }}
    </Loaded>
  );
}

function whyNot(
  kind: RequestKind,
  circumstances: Circumstances,
  userId: string | undefined,
): string | undefined {
  const explain = (problem?: { detail: string; clause?: string | undefined }) =>
    problem && withClause(problem.detail, problem.clause);
  const general = explain(channelsFor(kind, circumstances).whyNot?.problem);
  const { about, rules = {} } = kinds[kind];
  if (general || about !== 'users') return general;

  const grounds = groundsFor(rules, circumstances) ?? [undefined];
  const users = circumstances.users.filter(({ id }) => id === (userId ?? id));
  const verdicts = users.flatMap((user) =>
    grounds.map((ground) => whyNotFor(user, rules, { kind, ground }, circumstances)),
  );
  if (verdicts.includes(undefined)) return undefined;
  if (userId) return explain(verdicts[0]?.problem);
  return rules.nobody ?? 'No user qualifies now.';
}
