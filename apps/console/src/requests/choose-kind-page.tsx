import { NativeSelect, Text } from '@mantine/core';
import { fullName, requestKinds, type RequestKind } from '@nross/policy';
import { Card, Loaded, Page, Quiet, withClause } from '@nross/ui';
import { address, useAddress } from '../address';
import { useParticipantFilter } from '../lists/list';
import { useMe } from '../session/me';
import { To } from '../words';
import { channelsFor, groundsFor, useCircumstances, whyNotFor, type Circumstances } from './circumstances';

const aboutUsers = {
  'certificate-renewal': 'A new certificate on the same token, shortly before the old one expires.',
  'password-reset': 'For a user who is locked out, or has forgotten their application password.',
  'profile-amendment': 'Add functions to a user’s profile, or take some away.',
  'token-replacement': 'A new token, in place of one that is lost or damaged.',
  'certificate-reissue': 'A new certificate after a compromise, a double lock-out, expiry or revocation.',
  'certificate-revocation': 'End access for users who leave, or whose certificate must not be used.',
};

const aboutParticipant = {
  'user-enrolment': 'Give new people a username, a profile and an e-token.',
  'participant-details': 'Change roles, names, e-mail addresses, representatives or workstations.',
  'continuity-access': 'Connect from BTr’s continuity site for a stated time.',
  'participant-suspension': 'Disable all of the participant’s access for a time.',
  'participant-reinstatement': 'Lift a suspension.',
  'participant-termination': 'End the participation for good, and revoke every certificate.',
};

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
      {participantId && <Kinds participantId={participantId} userId={values.userId} />}
    </Page>
  );
}

function Kinds({ participantId, userId }: { participantId: string; userId: string | undefined }) {
  return (
    <Loaded query={useCircumstances(participantId)}>
      {(circumstances) => {
        const user = circumstances.users.find(({ id }) => id === userId);
        const choices = (purposes: Partial<Record<RequestKind, string>>) => (
          <ul className="plain-list choices">
            {(Object.keys(purposes) as RequestKind[]).map((kind) => {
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
                  {reason ? <Quiet>Not available. {reason}</Quiet> : <Text size="sm">{purposes[kind]}</Text>}
                </li>
              );
            })}
          </ul>
        );
        return (
          <>
            <Card title={user ? `For ${fullName(user)}` : 'For a user'}>{choices(aboutUsers)}</Card>
            {!user && <Card title="For the participant">{choices(aboutParticipant)}</Card>}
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
  if (general || !(kind in aboutUsers)) return general;

  const grounds = groundsFor(kind, circumstances) ?? [undefined];
  const users = circumstances.users.filter(({ id }) => id === (userId ?? id));
  const verdicts = users.flatMap((user) =>
    grounds.map((ground) => whyNotFor(user, kind, ground, circumstances)),
  );
  if (verdicts.includes(undefined)) return undefined;
  if (userId) return explain(verdicts[0]?.problem);
  return kind === 'certificate-renewal'
    ? 'No certificate is due for renewal without a request.'
    : 'No user qualifies now.';
}
