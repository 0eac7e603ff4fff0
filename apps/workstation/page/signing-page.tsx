import { Alert, Button, NativeSelect, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { DeskOutput } from '@nross/contracts';
import { fullName, Refusal } from '@nross/policy';
import {
  ActionForm,
  Brand,
  callDesk,
  callWorkstation,
  Card,
  Frame,
  Loaded,
  Page,
  ProblemAlert,
  useAction,
} from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';

type Waiting = NonNullable<DeskOutput<'getSigning'>['waiting']>;

/** B.4.2. It keeps to the first message that it shows, so that a site cannot put another in its place. */
export function SigningPage() {
  const [shown, setShown] = useState<Waiting>();
  const [outcome, setOutcome] = useState<string>();
  const query = useQuery({
    queryKey: ['signing'],
    queryFn: () => callDesk('getSigning', {}),
    refetchInterval: 1000,
    refetchIntervalInBackground: true,
    enabled: !outcome,
  });
  const waiting = query.data?.waiting;
  if (waiting && !shown) setShown(waiting);

  const status = shown
    ? 'The site no longer waits for this message. To sign it, ask again from the site.'
    : 'No message is waiting. If the site’s window shows a question from your browser, choose Allow. A site must be in this desk’s settings to ask.';
  return (
    <Frame width={720} brand={<Brand name="NRoSS Workstation" sandbox={false} />}>
      <Page title="Sign a message">
        <Loaded query={query}>
          {() =>
            shown && !outcome && shown.ticket === waiting?.ticket ? (
              <Consent {...shown} onDone={setOutcome} />
            ) : (
              <Alert role="status">{outcome ?? status}</Alert>
            )
          }
        </Loaded>
      </Page>
    </Frame>
  );
}

function Consent({
  ticket,
  origin,
  message,
  until,
  onDone,
}: Waiting & { onDone: (outcome: string) => void }) {
  const state = useQuery({
    queryKey: ['state'],
    queryFn: () => callWorkstation('', 'getState', {}),
    refetchInterval: 5000,
  });
  const form = useForm({ initialValues: { serial: '', password: '' } });
  const options = (state.data?.tokens ?? []).flatMap(({ serial, holder }) =>
    holder ? [{ value: serial, label: `${fullName(holder)} (${holder.username}), ${serial}` }] : [],
  );
  const serial = (options.find(({ value }) => value === form.values.serial) ?? options[0])?.value;

  const sign = async () => {
    if (!serial)
      throw new Refusal('token-missing', 'No e-token is inserted.', { remedy: 'Insert it, and sign again.' });
    await callDesk('agreeToSign', { ticket, serial, password: form.values.password });
    onDone(`The message is signed, and ${origin} has the signature. You can close this window.`);
  };
  const decline = useAction(async () => {
    await callDesk('declineToSign', { ticket });
    onDone('Nothing was signed, and the site has been told. You can close this window.');
  });
  const declineButton = (
    <Button variant="default" onClick={() => decline.mutate()}>
      Do not sign
    </Button>
  );
  return (
    <>
      <Text className="typed">
        <strong>{origin}</strong> asks you to sign this, by{' '}
        {new Date(until).toLocaleTimeString([], { timeStyle: 'short' })} on this computer’s clock. Read all of
        it first.
      </Text>
      <Card title="The message">
        <pre className="message">{message}</pre>
      </Card>
      <div className="card">
        <ActionForm label="Sign" form={form} onSubmit={sign} others={declineButton}>
          <ProblemAlert error={decline.error ?? state.error} />
          <NativeSelect
            label="E-token"
            data={options}
            {...form.getInputProps('serial')}
            value={serial ?? ''}
          />
          <TextInput
            type="password"
            label="E-token password"
            description={`The site never sees it. Type it only where the address bar shows ${location.host}.`}
            autoComplete="off"
            {...form.getInputProps('password')}
          />
        </ActionForm>
      </div>
    </>
  );
}
