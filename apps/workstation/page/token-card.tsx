import { Alert, Button, Code, Group, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { InsertedToken, SandboxPerson } from '@nross/contracts';
import { fullName, roleTitles } from '@nross/policy';
import {
  ActionForm,
  callWorkstation,
  Dialog,
  DialogButton,
  Facts,
  PasswordForm,
  ProblemAlert,
  problemOf,
  Quiet,
  Tag,
  TokenResetForm,
  useAction,
} from '@nross/ui';
import { useState } from 'react';

export interface Drawn extends InsertedToken {
  holder: NonNullable<InsertedToken['holder']>;
  /** In a sandbox, the holder with their passwords. */
  person: SandboxPerson | undefined;
}

interface Props {
  token: Drawn;
  allowRepeatedLetters: boolean;
}

interface Change {
  why: string;
  current?: string | undefined;
}

export function TokenCard({ token, allowRepeatedLetters }: Props) {
  const { serial, holder, person, locked, certificateExpiresAt } = token;
  const name = fullName(holder);
  const logIn = useAction(async ({ tokenPassword = '', username, password }: SandboxPerson) => {
    await callWorkstation('', 'unlock', { serial, password: tokenPassword });
    // If this is refused, the login page says why.
    await fetch('/api/v1/session', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ username, password }),
    });
    location.assign('/');
  });
  const current = person?.tokenSerial === serial ? person : undefined;
  const problem = problemOf(logIn.error);
  const mustChange = problem.code === 'password-change-required';

  return (
    <li>
      <div>
        <Text fw={600}>{name}</Text>
        {person && <Text size="sm">{person.roles.map((role) => roleTitles[role]).join(', ')}</Text>}
        <Quiet>
          {holder.username} · {serial}
        </Quiet>
        {locked && <Tag tone="bad">Locked</Tag>}
        {person && !current && <Tag>Former token</Tag>}
        {certificateExpiresAt && new Date(certificateExpiresAt) < new Date() && (
          <Tag tone="bad">Certificate expired</Tag>
        )}
      </div>
      <ProblemAlert error={mustChange ? null : logIn.error} takesFocus />
      <Dialog opened={mustChange} onClose={logIn.reset} title={`Unlock: ${name}`}>
        <Unlock
          token={token}
          allowRepeatedLetters={allowRepeatedLetters}
          start={{ why: problem.detail, current: current?.tokenPassword }}
        />
      </Dialog>
      <Group gap={6}>
        {current && !locked && (
          <Button
            size="xs"
            aria-label={`Log in as ${name}`}
            loading={logIn.isPending}
            onClick={() => logIn.mutate(current)}
          >
            Log in
          </Button>
        )}
        <DialogButton label="Unlock" about={name} size="xs" variant={current ? 'default' : 'filled'}>
          {() => <Unlock token={{ ...token, person: current }} allowRepeatedLetters={allowRepeatedLetters} />}
        </DialogButton>
        <DialogButton
          label="Reset"
          title="Reset the e-token password"
          about={name}
          size="xs"
          variant="subtle"
        >
          {(close) => (
            <TokenResetForm
              serial={serial}
              known={current?.adminPassword}
              onReset={(adminPassword) =>
                callWorkstation('', 'resetTokenPassword', { serial, adminPassword })
              }
              onDone={close}
            />
          )}
        </DialogButton>
      </Group>
    </li>
  );
}

/** An initial, reset or expired password allows nothing but its own replacement (B.3.1, B.3.2). */
function Unlock({
  token: { serial, holder, person },
  allowRepeatedLetters,
  start,
}: Props & { start?: Change }) {
  const form = useForm({ initialValues: { password: '' } });
  const [change, setChange] = useState(start);
  const unlock = async (password: string) => {
    location.assign((await callWorkstation('', 'unlock', { serial, password })).console);
  };

  if (change) {
    return (
      <Stack>
        <Alert role="status">{change.why}</Alert>
        <PasswordForm
          owner={holder}
          allowRepeatedLetters={allowRepeatedLetters}
          current={change.current}
          onChange={async (passwords) => {
            await callWorkstation('', 'changeTokenPassword', { serial, ...passwords });
            await unlock(passwords.newPassword);
          }}
        />
      </Stack>
    );
  }
  const submit = () =>
    unlock(form.values.password).catch((error: unknown) => {
      const { code, detail } = problemOf(error);
      if (code !== 'password-change-required') throw error;
      setChange({ why: detail, current: form.values.password });
    });
  const changeButton = (
    <Button variant="default" onClick={() => setChange({ why: 'Choose a new password for this e-token.' })}>
      Change its password
    </Button>
  );
  return (
    <ActionForm label="Unlock" form={form} onSubmit={submit} others={changeButton}>
      <TextInput
        type="password"
        label="E-token password"
        autoComplete="off"
        data-autofocus
        {...form.getInputProps('password')}
      />
      {person && (
        <Alert role="note" title="On file in this sandbox">
          <Facts
            of={{
              'E-token password': <Code>{person.tokenPassword}</Code>,
              Username: <Code>{person.username}</Code>,
              'Application password': <Code>{person.password}</Code>,
            }}
          />
        </Alert>
      )}
    </ActionForm>
  );
}
