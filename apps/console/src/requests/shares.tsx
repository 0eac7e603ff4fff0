import { Checkbox, Group, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { ActionForm, Card, DialogButton, Quiet } from '@nross/ui';
import { client, send, type ChangeRequest } from '../api/client';
import { Rows } from '../lists/rows';
import { requestStatuses, State, To } from '../words';

type Share = ChangeRequest['users'][number];

interface Props {
  request: ChangeRequest;
  onDone: () => void;
}

/** Each user's share of a request, which can be withdrawn or rejected by itself. */
export function Shares({ request }: { request: ChangeRequest }) {
  const { users, reason } = request;
  if (users.length === 0) return null;
  return (
    <Card title="Users">
      <Rows
        label="Users of this request"
        rows={users}
        keyOf={({ userId }) => userId}
        columns={[
          {
            label: 'Name',
            cell: ({ userId, name, username }) =>
              username ? <To path={`/users/${userId}`}>{name}</To> : name,
          },
          { label: 'Username', cell: ({ username }) => username ?? 'Not given yet' },
          {
            label: 'Status',
            cell: (share) => (
              <>
                <State of={requestStatuses} is={share.status} />
                {share.reason !== reason && <Quiet>{share.reason}</Quiet>}
                <ShareActions request={request} share={share} />
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}

function ShareActions({ request, share }: { request: ChangeRequest; share: Share }) {
  const several = request.users.length > 1;
  // For a request about one user, the page has these buttons already.
  const withdraws = share.mayWithdraw && several;
  const rejects =
    share.mayReject && (several || !request.tasks.some(({ actions }) => actions.includes('reject')));
  if (!withdraws && !rejects) return null;
  return (
    <Group gap={6} mt={6}>
      {withdraws && (
        <DialogButton label="Take out" about={share.name} variant="default">
          {(close) => <WithdrawForm request={request} share={share} onDone={close} />}
        </DialogButton>
      )}
      {rejects && (
        <DialogButton label="Turn down" about={share.name} variant="default">
          {(close) => <RejectShareForm request={request} share={share} onDone={close} />}
        </DialogButton>
      )}
    </Group>
  );
}

export function WithdrawForm({ request, share, onDone }: Props & { share?: Share }) {
  const form = useForm({ initialValues: { reason: '' } });
  const withdraw = () =>
    send(
      client.POST('/requests/{requestId}/withdraw', {
        params: { path: { requestId: request.id } },
        body: { ...form.values, userId: share?.userId },
      }),
    ).then(onDone);
  const tooLate = request.users.filter(
    ({ status, mayWithdraw }) => status === 'completed' || (status === 'open' && !mayWithdraw),
  );
  const effects = [
    share
      ? 'It goes on for the others.'
      : tooLate.length > 0 && `It is too late for ${tooLate.map(({ name }) => name).join(', ')}.`,
    reportsUsers(request) && 'Access stays blocked until BTr revokes the certificate or calls a false alarm.',
  ];
  return (
    <ActionForm
      label={share ? `Withdraw it for ${share.name}` : 'Withdraw the request'}
      danger
      form={form}
      onSubmit={withdraw}
    >
      <Textarea
        label="Reason"
        description={effects.filter(Boolean).join(' ')}
        rows={3}
        data-autofocus
        {...form.getInputProps('reason')}
      />
    </ActionForm>
  );
}

function RejectShareForm({ request, share: { userId, name }, onDone }: Props & { share: Share }) {
  const form = useForm({ initialValues: { reason: '', falseAlarm: false } });
  const reject = () =>
    send(
      client.POST('/requests/{requestId}/users/{userId}/reject', {
        params: { path: { requestId: request.id, userId } },
        body: form.values,
      }),
    ).then(onDone);
  return (
    <ActionForm label={`Reject it for ${name}`} danger form={form} onSubmit={reject}>
      <Textarea
        label="Reason"
        description="It cannot be reopened."
        rows={3}
        data-autofocus
        {...form.getInputProps('reason')}
      />
      {reportsUsers(request) && (
        <Checkbox
          label="It was a false alarm: let the e-token log in again"
          description="Otherwise it stays blocked, and BTr is asked again to revoke its certificate."
          {...form.getInputProps('falseAlarm', { type: 'checkbox' })}
        />
      )}
    </ActionForm>
  );
}

const reportsUsers = ({ urgent, content }: ChangeRequest) => urgent && 'ground' in content;
