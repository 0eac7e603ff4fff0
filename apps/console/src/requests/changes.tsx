import { Group, Stack, Title } from '@mantine/core';
import { Card, Facts, Quiet } from '@nross/ui';
import type { ChangeRequest } from '../api/client';
import { requestStatuses, State } from '../words';

type Change = ChangeRequest['changes'][number];

/** Two people may share a name, so a field that comes again begins another's changes. */
function bySubject(changes: Change[]) {
  const groups: { subject: string; fields: Map<string, Change> }[] = [];
  for (const change of changes) {
    const { subject, field } = change;
    const last = groups.at(-1);
    if (last?.subject === subject && !last.fields.has(field)) last.fields.set(field, change);
    else groups.push({ subject, fields: new Map([[field, change]]) });
  }
  return groups;
}

function describe({ before, after }: Change) {
  if (!before) return after;
  return (
    <>
      <Quiet>Before: {before}</Quiet>
      After: {after || 'None'}
    </>
  );
}

/** How the share of the user with this name ended, if it fell short. Nothing if namesakes' shares differ. */
function shortfallOf(subject: string, { users }: ChangeRequest) {
  const [status, other] = new Set(users.filter(({ name }) => name === subject).map((share) => share.status));
  if (users.length < 2 || !status || other || status === 'open' || status === 'completed') return null;
  return <State of={requestStatuses} is={status} />;
}

export function Changes({ request }: { request: ChangeRequest }) {
  return (
    <Card title="Before and after">
      {bySubject(request.changes).map(({ subject, fields }, index) => (
        <Stack key={index} gap="xs">
          <Group gap="xs">
            <Title order={3}>{subject}</Title>
            {shortfallOf(subject, request)}
          </Group>
          <Facts of={Object.fromEntries([...fields].map(([field, change]) => [field, describe(change)]))} />
        </Stack>
      ))}
    </Card>
  );
}
