import { Group, Text } from '@mantine/core';
import { ActionForm, DialogButton } from '@nross/ui';
import { client, send, type ChangeRequest } from '../api/client';
import { useMe } from '../session/me';

/** Lets the evaluator confirm that a new user is someone who has an account already. */
export function Namesakes({ request: { users } }: { request: ChangeRequest }) {
  const pairs = users.flatMap(({ userId, name, namesakes = [] }) =>
    namesakes.filter(({ confirmed }) => !confirmed).map((other) => ({ userId, name, other })),
  );
  if (!useMe().is('user-administrator') || pairs.length === 0) return null;
  return (
    <Group gap="xs">
      {pairs.map(({ userId, name, other }) => (
        <DialogButton
          key={userId + other.userId}
          label={`Confirm ${name} as ${other.username}`}
          variant="default"
        >
          {(close) => (
            <ActionForm
              label="Confirm as one person"
              onSubmit={() =>
                send(
                  client.POST('/users/{userId}/same-person', {
                    params: { path: { userId } },
                    body: { otherUserId: other.userId },
                  }),
                ).then(close)
              }
            >
              <Text>
                Whatever one account has done on a request will bar the other too. An Approving Officer can
                take this back.
              </Text>
            </ActionForm>
          )}
        </DialogButton>
      ))}
    </Group>
  );
}
