import { Checkbox, Text, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { requestKinds } from '@nross/policy';
import { ActionForm, filledIn, useShowOnce } from '@nross/ui';
import { client, send, type Task } from '../api/client';
import { kinds } from '../kinds/kinds';
import { useMe } from '../session/me';

export interface TaskFormProps {
  task: Task;
  onDone: () => void;
}

export const on = ({ id }: Task) => ({ params: { path: { taskId: id } } });

/** A decision that needs nothing but a person's word, and perhaps a note. */
export function confirmation(
  action: 'approve' | 'endorse' | 'revoke' | 'create-group' | 'no-show',
  label: string,
  meaning: string,
) {
  return function Confirmation({ task, onDone }: TaskFormProps) {
    const form = useForm({ initialValues: { note: '' } });
    const decide = () =>
      send(client.POST(`/tasks/{taskId}/${action}`, { ...on(task), body: filledIn(form.values) })).then(
        onDone,
      );
    const { finalWarning } = kinds[task.kind];
    const final = action === 'revoke' || finalWarning !== undefined;
    return (
      <ActionForm label={label} danger={final} form={form} onSubmit={decide}>
        <Text>
          {meaning} {finalWarning}
        </Text>
        <Textarea label="Note (optional)" data-autofocus {...form.getInputProps('note')} />
      </ActionForm>
    );
  };
}

export function ReturnForm({ task, onDone }: TaskFormProps) {
  const form = useForm({ initialValues: { reason: '' } });
  const decide = () =>
    send(client.POST('/tasks/{taskId}/return', { ...on(task), body: form.values })).then(onDone);
  return (
    <ActionForm label="Return the request" form={form} onSubmit={decide}>
      <Textarea
        label="What must be corrected?"
        description="Once corrected, it is approved and evaluated afresh."
        rows={3}
        data-autofocus
        {...form.getInputProps('reason')}
      />
    </ActionForm>
  );
}

export function RejectForm({ task, onDone }: TaskFormProps) {
  const form = useForm({ initialValues: { reason: '', falseAlarm: false } });
  const { isOfficer } = useMe();
  const decide = () =>
    send(client.POST('/tasks/{taskId}/reject', { ...on(task), body: form.values })).then(onDone);
  return (
    <ActionForm label="Reject the request" danger form={form} onSubmit={decide}>
      <Textarea
        label="Reason"
        description="A rejected request cannot be reopened."
        rows={3}
        data-autofocus
        {...form.getInputProps('reason')}
      />
      {task.urgent && !requestKinds[task.kind].alwaysUrgent && isOfficer && (
        <Checkbox
          label="It was a false alarm: let the e-token log in again"
          description="Otherwise it stays blocked."
          {...form.getInputProps('falseAlarm', { type: 'checkbox' })}
        />
      )}
    </ActionForm>
  );
}

export function ApplicationPasswordForm({ task, onDone }: TaskFormProps) {
  const showOnce = useShowOnce();
  const create = async () => {
    const { username, password } = await send(
      client.POST('/tasks/{taskId}/application-password', { ...on(task), body: {} }),
    );
    onDone();
    showOnce({
      title: `Application password of ${task.about}`,
      values: { Username: username, 'Application password': password },
      advice:
        'Send it to the user sealed, and apart from the e-token. They must replace it when they first log in.',
    });
  };
  return (
    <ActionForm label="Create and show the password" onSubmit={create}>
      <Text>
        A random password will be shown to you once. Make sure that nobody else can see your screen.
      </Text>
    </ActionForm>
  );
}
