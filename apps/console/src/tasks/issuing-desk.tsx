import { NativeSelect, Radio, Stack, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { Refusal } from '@nross/policy';
import { ActionForm, Loaded, ProblemAlert, problemOf, useShowOnce } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { client, everyPage, send, type Task } from '../api/client';
import { readUser, useWorkstation, useWorkstationState } from '../api/reads';
import { saveCertificate } from '../certificate-file';
import { on, type TaskFormProps } from './decision-forms';
import { useAdminPassword, useInstall } from './installing';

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

const isUnanswered = (error: unknown) => problemOf(error).status >= 500;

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
    const ask = async () => (await send(client.POST('/tasks/{taskId}/issue', { ...on(task), body }))).issued;
    // A repeat has the same idempotency key, so it gets the answer that was lost.
    return ask().catch((error: unknown) => {
      if (isUnanswered(error)) return ask();
      throw error;
    });
  };

  // If the task is done, this form is about to go, and could not show a failure.
  const inDoubt = (advice: string) => (error: unknown) => {
    if (!isUnanswered(error)) throw error;
    showOnce({
      title: 'The certificate may have been issued',
      advice: `${problemOf(error).detail} ${advice}`,
    });
    return undefined;
  };

  const submit = async () => {
    if (!serial)
      throw new Refusal('token-unavailable', 'No token is in stock.', {
        field: 'tokenSerial',
        remedy: 'Take tokens into stock on the Tokens page.',
      });
    if (way === 'csr') {
      const issued = await issue(serial, form.values.csr).catch(
        inDoubt(
          'If the task is still open, do it again. If not, download the certificate from the Certificates page.',
        ),
      );
      if (issued) saveCertificate(serial, [issued.certificate, ...issued.chain]);
      onDone();
      return;
    }
    const { csr } = await workstation.call('requestCertificate', { serial, ...desk, ...(await forLabel()) });
    const later = `Keep token ${serial} aside: once its certificate is issued, My tasks and the request’s page offer to finish it.`;
    const issued = await send(client.POST('/personalisations', { body: { csr } }))
      .then(() => issue(serial, csr).catch(inDoubt(`If the task is still open, do it again. ${later}`)))
      .catch(async (error: unknown) => {
        if (problemOf(error).code === 'csr-refused')
          await workstation.call('dropRequest', { serial, csr, ...desk });
        throw error;
      });
    if (!issued) {
      onDone();
      return;
    }
    await install(issued, onDone).catch((error: unknown) => {
      onDone();
      showOnce({
        title: 'The certificate is issued, but is not on the token yet',
        advice: `${problemOf(error).detail} ${later}`,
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
