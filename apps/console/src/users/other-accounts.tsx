import { Group, Text, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { fullName, Refusal } from '@nross/policy';
import { ActionForm, Card, DialogButton, Quiet } from '@nross/ui';
import { client, send, useRead, type User } from '../api/client';
import { readUser } from '../api/reads';
import { useMe } from '../session/me';
import { To } from '../words';

interface Props {
  userId: string;
  onDone: () => void;
}

/** The accounts that BTr has confirmed as the same person's. */
export function OtherAccounts({ user: { id: userId, otherAccounts = [] } }: { user: User }) {
  const me = useMe();
  if (!me.isOfficer || (otherAccounts.length === 0 && !me.is('user-administrator'))) return null;
  const actions = (
    <Group gap="xs">
      {me.is('user-administrator') && (
        <DialogButton label="Confirm another account" variant="default">
          {(close) => <JoinForm userId={userId} onDone={close} />}
        </DialogButton>
      )}
      {me.is('approving-officer') && otherAccounts.length > 0 && (
        <DialogButton label="Not the same person" variant="default">
          {(close) => <SeparateForm userId={userId} onDone={close} />}
        </DialogButton>
      )}
    </Group>
  );
  return (
    <Card
      title="Other accounts"
      lead="One person’s accounts count as one for every separation of duties."
      actions={actions}
    >
      {otherAccounts.length === 0 && <Quiet>None is known.</Quiet>}
      {otherAccounts.map((id) => (
        <Account key={id} userId={id} />
      ))}
    </Card>
  );
}

function Account({ userId }: { userId: string }) {
  const { data, error } = useRead(['user', userId], () => readUser(userId));
  if (!data) return error && <Quiet>An account whose enrolment has not been endorsed.</Quiet>;
  return (
    <Text>
      <To path={`/users/${userId}`}>{`${fullName(data)} (${data.username})`}</To>, at {data.participantName}
    </Text>
  );
}

function JoinForm({ userId, onDone }: Props) {
  const form = useForm({ initialValues: { username: '' } });
  const join = async () => {
    const search = form.values.username.trim().toLowerCase();
    const { items } = await send(client.GET('/users', { params: { query: { search } } }));
    const other = items.find(({ username }) => username === search);
    if (!other) throw new Refusal('invalid-input', 'Nobody has this username.', { field: 'username' });
    await send(
      client.POST('/users/{userId}/same-person', {
        params: { path: { userId } },
        body: { otherUserId: other.id },
      }),
    );
    onDone();
  };
  return (
    <ActionForm label="Confirm as one person" form={form} onSubmit={join}>
      <TextInput label="Username of the other account" data-autofocus {...form.getInputProps('username')} />
    </ActionForm>
  );
}

function SeparateForm({ userId, onDone }: Props) {
  const form = useForm({ initialValues: { reason: '' } });
  const separate = () =>
    send(client.POST('/users/{userId}/separate', { params: { path: { userId } }, body: form.values })).then(
      onDone,
    );
  return (
    <ActionForm label="Separate this account" form={form} onSubmit={separate}>
      <Textarea label="Reason" rows={3} data-autofocus {...form.getInputProps('reason')} />
    </ActionForm>
  );
}
