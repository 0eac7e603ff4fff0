import { Alert, Button, Checkbox, NativeSelect, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { DeskOutput } from '@nross/contracts';
import { ActionForm, callDesk, Card, Page, Quiet } from '@nross/ui';
import { useState } from 'react';

type Desk = DeskOutput<'getDesk'>;
type Props = Omit<Desk, 'setup'> & { setup: NonNullable<Desk['setup']>; onSaved: () => void };
interface Root {
  gateway: string;
  fingerprint: string;
  /** Given for a root that has yet to be confirmed. */
  name?: string;
}

export function SettingsPage(props: Props) {
  const { gateway, setup } = props;
  const { fingerprint, damage, file } = setup;
  const [root, setRoot] = useState<Root | null>(gateway && fingerprint ? { gateway, fingerprint } : null);
  return (
    <Page
      title={gateway ? 'This desk’s settings' : 'Set up this desk'}
      lead="Have the receipt of your e-token’s kit at hand."
    >
      {damage && (
        <Alert role="note" color="red" variant="outline">
          {damage} Setting the desk up again replaces the file.
        </Alert>
      )}
      {root ? (
        <Choices {...props} root={root} onBack={() => setRoot(null)} />
      ) : (
        <Address gateway={gateway} onRoot={setRoot} />
      )}
      <Quiet>
        <span className="typed">The settings are kept in {file}</span>
      </Quiet>
    </Page>
  );
}

function Address({ gateway, onRoot }: { gateway: string | null; onRoot: (root: Root) => void }) {
  const form = useForm({ initialValues: { gateway: gateway ?? '' } });
  const read = async () => {
    const typed = form.values.gateway.trim();
    const address = { gateway: typed.includes('://') ? typed : `https://${typed}` };
    onRoot({ ...address, ...(await callDesk('readRoot', address)) });
  };
  return (
    <Card title="The gateway">
      <ActionForm label="Go on" form={form} onSubmit={read}>
        <TextInput
          label="The gateway’s address"
          description="Where you open the console, such as https://nross.example.gov.ph:7401"
          autoCapitalize="none"
          spellCheck={false}
          {...form.getInputProps('gateway')}
        />
      </ActionForm>
    </Card>
  );
}

function Choices({ root, setup, signsFor, onSaved, onBack }: Props & { root: Root; onBack: () => void }) {
  const found = setup.libraries?.map(({ vendor, path }) => ({ value: path, label: `${vendor}: ${path}` }));
  const library = setup.library ?? found?.[0]?.value ?? '';
  const form = useForm({
    initialValues: { fingerprint: !root.name, library, signsFor: signsFor.join('\n') },
  });
  const { values } = form;
  const save = () =>
    callDesk('saveSettings', {
      gateway: root.gateway,
      fingerprint: values.fingerprint ? root.fingerprint : '',
      library: values.library,
      signsFor: values.signsFor.split(/\s+/).filter(Boolean),
    }).then(onSaved);
  const back = (
    <Button variant="default" onClick={onBack}>
      Change the gateway or its root
    </Button>
  );
  const listed = found?.some(({ value }) => value === values.library);

  return (
    <div className="card typed">
      <ActionForm label="Save" form={form} onSubmit={save} others={back}>
        <Stack gap="xs">
          <Text>
            The root certificate of <strong>{root.gateway}</strong>
            {root.name && `, “${root.name}”,`} has this SHA-256 fingerprint:
          </Text>
          <pre className="fingerprint">{root.fingerprint.match(/.{1,24}/g)?.join('\n')}</pre>
          {root.name && (
            <Checkbox
              label="Every character matches the fingerprint on my kit’s receipt"
              description="If one differs, stop here and tell BTr."
              {...form.getInputProps('fingerprint', { type: 'checkbox' })}
            />
          )}
        </Stack>
        {found && found.length > 0 && (
          <NativeSelect
            label="Your token’s vendor"
            data={[...found, { value: '', label: 'Another' }]}
            value={listed ? values.library : ''}
            onChange={(event) => form.setFieldValue('library', event.target.value)}
          />
        )}
        {found && (
          <TextInput
            label="The vendor’s PKCS#11 library"
            description={
              found.length === 0 &&
              'None was found. Install the vendor’s 64-bit software and reload this page, or type the library’s path.'
            }
            spellCheck={false}
            {...form.getInputProps('library')}
          />
        )}
        <Textarea
          label="Sites that may ask for a signature (optional)"
          description="One on each line, as BTr gave them. You see each message before it is signed."
          spellCheck={false}
          {...form.getInputProps('signsFor')}
        />
      </ActionForm>
    </div>
  );
}
