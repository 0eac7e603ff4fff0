import { Alert, Button, Code, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { ActionForm, Facts, Loaded, Quiet } from '@nross/ui';
import { client, send, useRead } from '../api/client';
import { throughWorkstation, useInstallation, useWorkstationState } from '../api/reads';

/** The e-token is checked first, so that nobody types a password that could not work. */
export function LoginPage() {
  const token = useRead(['token'], () => client.GET('/token'));
  const installation = useInstallation().data;
  const form = useForm({ initialValues: { username: '', password: '' } });
  const idle = new URLSearchParams(location.search).has('idle');

  const logIn = async () => {
    await send(client.POST('/session', { body: form.values }));
    // The session may be another person's, so nothing that the page holds is kept.
    if (idle) location.replace(location.pathname);
    else location.reload();
    await new Promise(() => undefined);
  };
  return (
    <Stack>
      {idle && <Alert role="status">You were logged out because nothing happened for a while.</Alert>}
      <Loaded query={token}>
        {({ name, participantName, firstLogin }) =>
          !token.error && (
            <div className="card">
              <ActionForm label="Log in" form={form} onSubmit={logIn}>
                <Text>
                  This is the e-token of <strong>{name}</strong>, {participantName}.
                </Text>
                <TextInput
                  label="Username"
                  autoComplete="username"
                  autoCapitalize="none"
                  spellCheck={false}
                  {...form.getInputProps('username')}
                />
                <TextInput
                  type="password"
                  label="Application password"
                  autoComplete="current-password"
                  {...form.getInputProps('password')}
                />
                {firstLogin && (
                  <Quiet>
                    By using your e-token you accept the Participation Agreement (Policy B.4.3.3).
                  </Quiet>
                )}
                {installation?.sandbox && throughWorkstation && <SandboxHint />}
              </ActionForm>
            </div>
          )
        }
      </Loaded>
      {(throughWorkstation || installation?.sandbox) && (
        <Button
          component="a"
          variant="default"
          href={`${throughWorkstation ? '' : String(installation?.workstationUrl)}/workstation/`}
        >
          Choose an e-token at the workstation
        </Button>
      )}
    </Stack>
  );
}

function SandboxHint() {
  const { data } = useWorkstationState();
  const person = data?.people?.find(({ tokenSerial }) => tokenSerial === data.unlocked);
  if (!person) return null;
  return (
    <Alert role="note" title="On file in this sandbox">
      <Facts of={{ Username: <Code>{person.username}</Code>, Password: <Code>{person.password}</Code> }} />
    </Alert>
  );
}
