import { Stack, Title } from '@mantine/core';
import { Card, Facts, Quiet } from '@nross/ui';
import type { ChangeRequest } from '../api/client';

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

export function Changes({ changes }: { changes: Change[] }) {
  return (
    <Card title="Before and after">
      {bySubject(changes).map(({ subject, fields }, index) => (
        <Stack key={index} gap="xs">
          <Title order={3}>{subject}</Title>
          <Facts of={Object.fromEntries([...fields].map(([field, change]) => [field, describe(change)]))} />
        </Stack>
      ))}
    </Card>
  );
}
