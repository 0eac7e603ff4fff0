import { Alert, Button, Code, Stack, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { Refusal } from '@nross/policy';
import { ActionForm, Facts, Loaded, ProblemAlert, problemOf, Quiet } from '@nross/ui';
import { client, send, useRead } from '../api/client';
import { throughWorkstation, useInstallation, useWorkstationState } from '../api/reads';

/** Asking again cannot help: a workstation needs the token's password, and a browser keeps to its first answer. */
const noToken = throughWorkstation
  ? new Refusal('token-missing', 'No e-token is unlocked at this workstation.', {
      remedy: 'Insert your e-token, and unlock it at the workstation.',
    })
  : new Refusal(
      'token-missing',
      'This browser showed no e-token, and may not look for one again until it restarts.',
      {
        remedy: 'Insert your e-token, close every window of the browser, and open this page again.',
      },
    );
const lacksToken = (error: unknown) => problemOf(error).code === 'token-missing';

/** The e-token is checked first, so that nobody types a password that could not work. */
export function LoginPage() {
  const token = useRead(['token'], () => client.GET('/token'));
  const installation = useInstallation().data;
  const form = useForm({ initialValues: { username: '', password: '' } });
  const idle = new URLSearchParams(location.search).has('idle');

  const logIn = async () => {
    await send(client.POST('/session', { body: form.values })).catch((error: unknown) => {
      throw lacksToken(error) ? noToken : error;
    });
    // The session may be another person's, so nothing that the page holds is kept.
    if (idle) location.replace(location.pathname);
    else location.reload();
    await new Promise(() => undefined);
  };
  return (
    <Stack>
      {idle && <Alert role="status">You were logged out because nothing happened for a while.</Alert>}
      {lacksToken(token.error) ? (
        <ProblemAlert error={noToken} />
      ) : (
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
      )}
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
