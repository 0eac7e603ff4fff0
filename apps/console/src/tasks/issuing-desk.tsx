import { Alert, Button, NativeSelect, Radio, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { Refusal } from '@nross/policy';
import { ActionForm, filledIn, Loaded, ProblemAlert, problemOf, useAction, useShowOnce } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { client, everyPage, send, type Task, type User } from '../api/client';
import { readUser, useWorkstation, useWorkstationState } from '../api/reads';
import { on, type TaskFormProps } from './decision-forms';

/** The user's own token if they still have one (B.4.6.2.1), or else those in stock and the participant's spares. */
async function usableTokens({ userId, participantId }: Task) {
  const list = (filter: object) =>
    send(everyPage((page) => client.GET('/tokens', { params: { query: { ...page, ...filter } } })));
  const own = (await list({ holderId: userId })).filter(
    ({ status }) => status === 'held' || status === 'spare',
  );
  if (own.length > 0)
    return own.map(({ serial }) => ({ value: serial, label: `${serial} (the user’s own)` }));
  const [stock, spares] = await Promise.all([
    list({ status: 'in-stock' }),
    list({ status: 'spare', participantId }),
  ]);
  return [
    ...stock.map(({ serial }) => ({ value: serial, label: `${serial} (from stock)` })),
    ...spares.map(({ serial, holderName }) => ({
      value: serial,
      label: `${serial} (spare, last held by ${String(holderName)})`,
    })),
  ];
}

/** A hardware token lets its keys be changed only with its present administrator password. */
function useAdminPassword() {
  const hardware = useWorkstationState().data?.hardware;
  const [adminPassword, setAdminPassword] = useState('');
  const field = hardware && (
    <TextInput
      type="password"
      label="Present administrator password of the token"
      description="Its Participant Admin password, or the factory’s on a new token."
      autoComplete="off"
      value={adminPassword}
      onChange={({ target }) => setAdminPassword(target.value)}
    />
  );
  return { field, desk: filledIn({ adminPassword }) };
}

function useInstall(name: string, desk: { adminPassword?: string }) {
  const workstation = useWorkstation();
  const showOnce = useShowOnce();
  return async (serial: string, certificate: string, chain: string[], onDone: () => void) => {
    const { tokenPassword, adminPassword } = await workstation.call('installCertificate', {
      serial,
      certificate,
      chain,
      ...desk,
    });
    onDone();
    showOnce({
      title: `The e-token of ${name} is ready`,
      values: {
        Token: serial,
        'E-token password': tokenPassword,
        'Participant Admin password': adminPassword,
      },
      advice:
        'Seal each password in its own envelope: the first for the user, the second for the Participant Admin.',
    });
  };
}

/** B.4.5.1.2.2. The key is made on the token, and the certificate installed, in one action. */
export function IssuingDesk({ task, onDone }: TaskFormProps) {
  const workstation = useWorkstation();
  const { field, desk } = useAdminPassword();
  const install = useInstall(task.about, desk);
  const showOnce = useShowOnce();
  const state = useWorkstationState();
  const present = state.data?.tokens ?? [];
  const inserted = present.map(({ serial }) => serial);
  // An earlier workstation tells no labels, and would refuse the username.
  const forLabel = async () =>
    task.userId && present.some(({ label }) => label !== undefined)
      ? { username: (await send(readUser(task.userId))).username }
      : {};
  const tokens = useQuery({ queryKey: ['usable tokens', task.id], queryFn: () => usableTokens(task) });
  const form = useForm({ initialValues: { way: 'workstation', tokenSerial: '', csr: '', validDays: '' } });
  const { way, validDays } = form.values;

  const options = (tokens.data ?? []).map((option) =>
    !state.isSuccess || inserted.includes(option.value) || way === 'csr'
      ? option
      : { ...option, label: `${option.label}: not inserted` },
  );
  const serial =
    form.values.tokenSerial || (options.find(({ value }) => inserted.includes(value)) ?? options[0])?.value;
  const issue = async (tokenSerial: string, csr: string) => {
    const body = { tokenSerial, csr, ...(validDays && { validDays: Number(validDays) }) };
    return (await send(client.POST('/tasks/{taskId}/issue', { ...on(task), body }))).issued;
  };

  const submit = async () => {
    if (!serial)
      throw new Refusal('token-unavailable', 'No token is in stock.', {
        field: 'tokenSerial',
        remedy: 'Take tokens into stock on the Tokens page.',
      });
    if (way === 'csr') {
      const { certificate, chain } = await issue(serial, form.values.csr);
      save(`${serial}.pem`, [certificate, ...chain].join(''));
      onDone();
      return;
    }
    const { csr } = await workstation.call('requestCertificate', { serial, ...desk, ...(await forLabel()) });
    const { certificate, chain } = await issue(serial, csr).catch(async (error: unknown) => {
      if (problemOf(error).code === 'csr-refused')
        await workstation.call('dropRequest', { serial, csr, ...desk });
      throw error;
    });
    // The task is done by now, so this form is about to go, and could not show the failure.
    await install(serial, certificate, chain, onDone).catch((error: unknown) => {
      onDone();
      showOnce({
        title: 'The certificate is issued, but is not on the token yet',
        advice: `${problemOf(error).detail} Keep token ${serial} aside: the hand-over will offer to install the certificate.`,
      });
    });
  };

  return (
    <Loaded query={tokens}>
      {() => (
        <ActionForm
          label={way === 'csr' ? 'Issue and download the certificate' : 'Personalise the token'}
          form={form}
          onSubmit={submit}
        >
          {way === 'workstation' && <ProblemAlert error={state.error} />}
          <NativeSelect label="Token" data={options} {...form.getInputProps('tokenSerial')} value={serial} />
          <Radio.Group label="Where is the key made?" {...form.getInputProps('way')}>
            <Stack gap="xs" mt={6}>
              <Radio value="workstation" label="On the token in this workstation" />
              <Radio value="csr" label="With other software: I have its signing request (CSR)" />
            </Stack>
          </Radio.Group>
          {way === 'workstation' && field}
          {way === 'csr' && (
            <Textarea
              label="Certificate signing request"
              description="Paste it whole."
              rows={6}
              spellCheck={false}
              {...form.getInputProps('csr')}
            />
          )}
          <TextInput
            type="number"
            min={1}
            label="Lifetime in days (optional)"
            description="Only to make it shorter than usual."
            {...form.getInputProps('validDays')}
          />
        </ActionForm>
      )}
    </Loaded>
  );
}

/** A token that was pulled out half way still holds its new key, and needs no second certificate. */
export function FinishInstalling({
  name,
  certificate,
  onDone,
}: {
  name: string;
  certificate: NonNullable<User['certificate']>;
  onDone: () => void;
}) {
  const { serial, tokenSerial, notAfter } = certificate;
  const { field, desk } = useAdminPassword();
  const install = useInstall(name, desk);
  const token = useWorkstationState().data?.tokens.find((one) => one.serial === tokenSerial);
  const finish = useAction(async () => {
    const { pem, chain } = await send(client.GET('/certificates/{serial}', { params: { path: { serial } } }));
    await install(tokenSerial, pem, chain, onDone);
  });
  if (!token || token.certificateExpiresAt === notAfter) return null;
  return (
    <Alert role="note" color="red" title="The new certificate is not on this token yet">
      <Stack gap="xs" align="flex-start">
        <ProblemAlert error={finish.error} takesFocus />
        <Text size="sm">Install it before you hand the token over.</Text>
        {field}
        <Button size="xs" loading={finish.isPending} onClick={() => finish.mutate()}>
          Install the certificate
        </Button>
      </Stack>
    </Alert>
  );
}

function save(fileName: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/x-pem-file' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
}
