import { Stack } from '@mantine/core';
import { fullName } from '@nross/policy';
import { Card, Empty, Facts, Loaded, Quiet } from '@nross/ui';
import type { User } from '../api/client';
import { useGroups, useProfile } from '../api/reads';
import { useMe } from '../session/me';
import { dayOf, fullTimeOf } from '../time';
import { admissionStates, listRoles, passwordStates, State, To } from '../words';

export function UserCards({ user }: { user: User }) {
  const { administers, user: me, tokenPassword } = useMe();
  const { certificate, password } = user;
  return (
    <div className="columns">
      <Stack gap="lg">
        <Card title="Details">
          <Facts
            of={{
              Name: fullName(user),
              Username: user.username,
              Participant: administers ? (
                <To path={`/participants/${user.participantId}`}>{user.participantName}</To>
              ) : (
                user.participantName
              ),
              Roles: listRoles(user.roles),
              'E-mail': user.email,
              'Security clearance': dayOf(user.clearedOn),
              'Agreement accepted': user.agreementAcceptedAt
                ? fullTimeOf(user.agreementAcceptedAt)
                : 'Not yet: the first login records it',
              'Application password': <State of={passwordStates} is={password.state} />,
              'Password expires': password.expiresAt && fullTimeOf(password.expiresAt),
              'E-token password expires':
                me.id === user.id && tokenPassword?.expiresAt && fullTimeOf(tokenPassword.expiresAt),
            }}
          />
        </Card>
        {user.status === 'active' && <Profile userId={user.id} />}
      </Stack>
      <Card title="Certificate">
        {certificate ? (
          <Facts
            of={{
              State: <State of={admissionStates} is={certificate.state} />,
              Expires: certificate.state !== 'revoked' && fullTimeOf(certificate.notAfter),
              Token: administers ? (
                <To path={`/tokens/${certificate.tokenSerial}`}>{certificate.tokenSerial}</To>
              ) : (
                certificate.tokenSerial
              ),
              Serial: <span className="serial">{certificate.serial}</span>,
            }}
          />
        ) : (
          <Empty>No certificate has been issued.</Empty>
        )}
      </Card>
    </div>
  );
}

function Profile({ userId }: { userId: string }) {
  return (
    <Card title="Profile" lead="The NRoSS functions that this user may use.">
      <Loaded query={useProfile(userId)}>{({ functions }) => <Functions codes={functions} />}</Loaded>
    </Card>
  );
}

export function Functions({ codes }: { codes: string[] }) {
  const catalogue = useGroups().data?.functions;
  if (codes.length === 0) return <Quiet>No functions.</Quiet>;
  return (
    <Stack component="ul" className="plain-list" gap={6} fz="sm">
      {codes.map((code) => (
        <li key={code}>{catalogue?.find((known) => known.code === code)?.name}</li>
      ))}
    </Stack>
  );
}
