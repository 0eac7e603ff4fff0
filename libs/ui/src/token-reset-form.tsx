import { Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { ReactNode } from 'react';
import { ActionForm } from './action';
import { useShowOnce } from './shown-once';

interface Props {
  serial: string;
  /** The sandbox knows the Participant Admin password. */
  known?: string | undefined;
  /** Gives the user's new password. */
  onReset: (adminPassword: string) => Promise<{ password: string }>;
  onDone: () => void;
  /** Further buttons. */
  others?: ReactNode;
}

/** B.3.2.2.2: a Participant Admin resets a user's e-token password, with the token in their own workstation. */
export function TokenResetForm({ serial, known, onReset, onDone, others }: Props) {
  const form = useForm({ initialValues: { adminPassword: known ?? '' } });
  const showOnce = useShowOnce();
  const reset = async () => {
    const { password } = await onReset(form.values.adminPassword);
    onDone();
    showOnce({
      title: 'The e-token password is reset',
      values: { 'E-token password': password },
      advice: 'Give it to the user in person. They must replace it before they can log in.',
    });
  };
  return (
    <ActionForm label="Reset password" form={form} onSubmit={reset} others={others}>
      <Text size="sm">
        Insert token {serial} in this workstation. Fifteen wrong tries in a row lock the Participant Admin
        password.
      </Text>
      <TextInput
        type="password"
        label="Participant Admin password of this token"
        autoComplete="off"
        data-autofocus
        {...form.getInputProps('adminPassword')}
      />
    </ActionForm>
  );
}
