import { Alert, Button, Group, Text } from '@mantine/core';
import { BusinessCalendar, fullName, mayRenew, officerBatches, renewalBatches } from '@nross/policy';
import { ProblemAlert, useAction } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { client, send, type ChangeRequest, type User } from '../api/client';
import { readActiveUsers, readClaimedUsers } from '../api/reads';
import { requestInTheWay } from '../kinds/circumstances';
import { useMe } from '../session/me';
import { counted, To } from '../words';

export function RenewAll() {
  const { prepares, isOfficer, user: me, participant, rules } = useMe();
  const [filed, setFiled] = useState<ChangeRequest[]>([]);
  const { data } = useQuery({
    queryKey: ['due for renewal'],
    enabled: prepares,
    refetchInterval: 30_000,
    async queryFn() {
      const [everyone, claimed] = await Promise.all([
        send(readActiveUsers(participant.id)),
        send(readClaimedUsers(participant.id)),
      ]);
      const isDue = (user: User) =>
        !mayRenew(user, new Date(), new BusinessCalendar(rules.week), rules.renewalDays) &&
        !requestInTheWay(user, { kind: 'certificate-renewal' }, 'waits', claimed.items);
      return { everyone, due: everyone.filter(isDue) };
    },
  });
  const { everyone = [], due = [] } = data ?? {};
  const renew = useAction(async () => {
    const batches = isOfficer ? officerBatches(due, everyone) : renewalBatches(due, everyone, me.id);
    for (const batch of batches) {
      const request = await send(
        client.POST('/requests', {
          body: { content: { kind: 'certificate-renewal', userIds: batch.map(({ id }) => id) } },
        }),
      );
      setFiled((earlier) => [...earlier, request]);
    }
  });

  return (
    <>
      {filed.map(({ id, reference, about }) => (
        <Alert key={id} role="status" title="Renewal submitted">
          <To path={`/requests/${id}`}>{reference}</To>, for {about}, now waits for{' '}
          {isOfficer ? 'its evaluation' : 'a signatory’s approval'}.
        </Alert>
      ))}
      <ProblemAlert error={renew.error} takesFocus />
      {due.length > 0 && (
        <Group className="card" justify="space-between">
          <Text flex="1 1 16rem">
            <strong>
              {counted(due.length, 'certificate')} {isOfficer && 'of BTr’s own '}can be renewed now:
            </strong>{' '}
            {due.slice(0, 8).map(fullName).join(', ')}
            {due.length > 8 && ' and others'}.
          </Text>
          <Button loading={renew.isPending} onClick={() => renew.mutate()}>
            Renew all that are due
          </Button>
        </Group>
      )}
    </>
  );
}
