import { Alert, Button, Group } from '@mantine/core';
import { actingOfficerRoles, custodianNotice } from '@nross/policy';
import { ProblemAlert, useAction } from '@nross/ui';
import { client, send, useRead, type Schemas } from '../api/client';
import { useMe } from '../session/me';
import { fullTimeOf } from '../time';

/** Tells officers when BTr is near to locking itself out, and asks them about a proposed recovery secret. */
export function Readiness() {
  const { isOfficer } = useMe();
  const { data } = useRead(['readiness'], () => client.GET('/readiness'), {
    enabled: isOfficer,
    seconds: 30,
  });
  return (
    <>
      {data?.roles.map(
        ({ role, able, warning }) =>
          warning && (
            <Alert key={role} role="status" color={able < 2 ? 'red' : 'navy'} title="A BTr role is short">
              {warning}
            </Alert>
          ),
      )}
      {data?.proposal && <Proposal {...data.proposal} />}
    </>
  );
}

function Proposal({ id, custodian, inForceAt, confirmedBy }: NonNullable<Schemas['Readiness']['proposal']>) {
  const me = useMe();
  const answer = useAction((answer: 'confirm' | 'stop') =>
    send(
      client.POST('/custodian-proposals/{proposalId}/answers', {
        params: { path: { proposalId: id } },
        body: { answer },
      }),
    ),
  );
  return (
    <Alert role="status" color="red" title={`A recovery secret is proposed for ${custodian}`}>
      With it and the CA’s secret, any officer’s access can be restored. Confirm it only if {custodian} tells
      you that they chose it, and they do not hold the CA’s secret. It is in force once{' '}
      {custodianNotice.confirmations} officers confirm it, or on {fullTimeOf(inForceAt)} if nobody stops it.
      {confirmedBy.length > 0 && ` Confirmed by ${confirmedBy.map(({ name }) => name).join(', ')}.`}
      <ProblemAlert error={answer.error} takesFocus />
      {me.is(...actingOfficerRoles) && (
        <Group gap="xs" mt="sm">
          {!confirmedBy.some((one) => one.id === me.user.id) && (
            <Button disabled={answer.isPending} onClick={() => answer.mutate('confirm')}>
              Confirm it
            </Button>
          )}
          <Button variant="default" disabled={answer.isPending} onClick={() => answer.mutate('stop')}>
            Stop it
          </Button>
        </Group>
      )}
    </Alert>
  );
}
