import { Checkbox, Stack, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { fullName, initialsOf } from '@nross/policy';
import { ActionForm, Card, filledIn } from '@nross/ui';
import { client, send, type ChangeRequest, type Task } from '../api/client';
import { kindOf } from '../kinds/kinds';
import { Warnings } from './warnings';
import { on } from './decision-forms';

export const checkLabels = {
  information: 'The information provided is complete and correct',
  approvingAuthorities: 'It was approved by the right authority',
  participantStatus: 'The participant’s status allows it',
};
export const checkNames = Object.keys(checkLabels) as (keyof typeof checkLabels)[];

/** The policy's three checks (B.4.5.1.3.1). Those that the product can make are ticked already. */
export function Evaluation({ task, request: { checks, content } }: { task: Task; request: ChangeRequest }) {
  const newUsers = kindOf(content).newUsers?.(content) ?? [];
  const form = useForm({
    initialValues: {
      checks: {
        information: false,
        approvingAuthorities: checks.approvingAuthorities.passed === true,
        participantStatus: checks.participantStatus.passed === true,
      },
      initials: newUsers.map((user) => ({ email: user.email, initials: initialsOf(user) })),
      note: '',
    },
  });
  const evaluate = () =>
    send(client.POST('/tasks/{taskId}/evaluate', { ...on(task), body: filledIn(form.values) }));
  return (
    <Card title="Your evaluation" lead="If a check fails, return or reject the request instead.">
      <ActionForm label="Record the evaluation" form={form} onSubmit={evaluate}>
        <Warnings requestId={task.requestId} />
        <Stack gap="sm">
          {checkNames.map((name) => (
            <Checkbox
              key={name}
              label={checkLabels[name]}
              description={checks[name].finding}
              {...form.getInputProps(`checks.${name}`, { type: 'checkbox' })}
            />
          ))}
        </Stack>
        {newUsers.map((user, index) => (
          <TextInput
            key={user.email}
            label={`Initials of ${fullName(user)}`}
            description="They go into the username."
            maxLength={3}
            {...form.getInputProps(`initials.${index}.initials`)}
          />
        ))}
        <Textarea label="Note (optional)" {...form.getInputProps('note')} />
      </ActionForm>
    </Card>
  );
}
