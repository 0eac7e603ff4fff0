import { Group, TextInput, VisuallyHidden } from '@mantine/core';
import { useForm } from '@mantine/form';
import { checkPassword, Refusal, type PasswordOwner } from '@nross/policy';
import { IconCircleCheckFilled, IconPoint } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { ActionForm } from './action';
import { Quiet } from './layout';

export interface PasswordChange {
  currentPassword: string;
  newPassword: string;
}

interface Props {
  owner: PasswordOwner;
  allowRepeatedLetters: boolean;
  /** The current password, when it has just been typed. */
  current?: string | undefined;
  /** Asks for the user's other password too, so that the desk can compare the two. */
  other?: { field: 'applicationPassword' | 'tokenPassword'; label: string } | undefined;
  /** The rules that cannot be ticked off, if they are not a user's. */
  note?: string;
  /** Further buttons. */
  others?: ReactNode;
  onChange: (change: PasswordChange, otherPassword: string) => Promise<unknown>;
}

const userNote =
  'It must also differ from your recent passwords, and your e-token and application passwords must differ from each other.';

/** Replaces a password, ticking off the rules of B.3.4 as they are met. */
export function PasswordForm({
  owner,
  allowRepeatedLetters,
  current,
  other,
  note = userNote,
  others,
  onChange,
}: Props) {
  const form = useForm({
    initialValues: {
      currentPassword: current ?? '',
      newPassword: '',
      again: '',
      applicationPassword: '',
      tokenPassword: '',
    },
  });
  const { currentPassword, newPassword, again } = form.values;
  const rules = checkPassword(newPassword, owner, { allowRepeatedLetters });

  const submit = async () => {
    if (again !== newPassword)
      throw new Refusal('invalid-input', 'The two entries differ.', { field: 'again' });
    await onChange({ currentPassword, newPassword }, other ? form.values[other.field] : '');
    form.reset();
  };
  return (
    <ActionForm label="Change password" form={form} onSubmit={submit} others={others}>
      {!current && (
        <TextInput
          type="password"
          label="Current password"
          autoComplete="current-password"
          data-autofocus
          {...form.getInputProps('currentPassword')}
        />
      )}
      <TextInput
        type="password"
        label="New password"
        data-autofocus
        autoComplete="new-password"
        {...form.getInputProps('newPassword')}
      />
      <ul className="plain-list" aria-label="Password rules">
        {rules.map(({ rule, requirement, met }) => {
          const ticked = met && newPassword !== '';
          const Icon = ticked ? IconCircleCheckFilled : IconPoint;
          return (
            <Group component="li" key={rule} gap={8} wrap="nowrap" align="flex-start" fz="sm">
              <Icon size={20} color={ticked ? '#1a7038' : '#7d8896'} aria-hidden style={{ flex: 'none' }} />
              <span>
                <VisuallyHidden>{ticked ? 'Met: ' : 'Not met: '}</VisuallyHidden>
                {requirement}
              </span>
            </Group>
          );
        })}
      </ul>
      <Quiet>{note}</Quiet>
      <TextInput
        type="password"
        label="New password again"
        autoComplete="new-password"
        {...form.getInputProps('again')}
      />
      {other && (
        <TextInput
          type="password"
          label={other.label}
          description="The desk program on this computer checks that your two passwords differ."
          autoComplete="off"
          {...form.getInputProps(other.field)}
        />
      )}
    </ActionForm>
  );
}
