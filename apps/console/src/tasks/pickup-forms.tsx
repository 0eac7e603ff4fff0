import { Alert, Checkbox, NativeSelect, Stack } from '@mantine/core';
import { useForm } from '@mantine/form';
import { Refusal, whatToBring } from '@nross/policy';
import { ActionForm, Empty, filledIn, Loaded, Quiet } from '@nross/ui';
import { client, send, useRead } from '../api/client';
import { readParticipant, readUser } from '../api/reads';
import { kinds } from '../kinds/kinds';
import { clockOf, dateOf, fullTimeOf, longDayOf, zoneName } from '../time';
import { counted } from '../words';
import { on, type TaskFormProps } from './decision-forms';
import { FinishInstalling, useUnready } from './unfinished';

export function PickupForm({ task, onDone }: TaskFormProps) {
  const offer = useRead(['slots', task.id], () =>
    client.GET('/pickup-slots', { params: { query: { taskId: task.id } } }),
  );
  const form = useForm({ initialValues: { day: '', slot: '' } });
  const free = (offer.data?.slots ?? []).filter(
    ({ free: places, slot }) => places > 0 && (!task.expiresAt || slot < task.expiresAt),
  );
  const days = [...new Set(free.map(({ slot }) => dateOf(slot)))];
  const day = days.find((one) => one === form.values.day) ?? days[0];
  const times = free.filter(({ slot }) => dateOf(slot) === day);
  const { slot, warning } = times.find((time) => time.slot === form.values.slot) ?? times[0] ?? {};

  return (
    <Loaded query={offer}>
      {() =>
        slot ? (
          <ActionForm
            label="Book this time"
            form={form}
            onSubmit={() =>
              send(client.POST('/tasks/{taskId}/book-pickup', { ...on(task), body: { slot } })).then(onDone)
            }
          >
            {task.appointment && <Quiet>Booked now for {fullTimeOf(task.appointment)}.</Quiet>}
            <NativeSelect
              label="Day"
              data={days.map((value) => ({ value, label: longDayOf(value) }))}
              {...form.getInputProps('day')}
              value={day}
            />
            <NativeSelect
              label={`Time (${zoneName()})`}
              data={times.map((time) => ({
                value: time.slot,
                label: `${clockOf(time.slot)} (${counted(time.free, 'place')} left)`,
              }))}
              {...form.getInputProps('slot')}
              value={slot}
            />
            {warning && (
              <Alert role="status" color="red">
                {warning}
              </Alert>
            )}
            <Quiet>{whatToBring(Boolean(kinds[task.kind].keepsToken) && task.step !== 'hand-over')}</Quiet>
          </ActionForm>
        ) : (
          <Empty>No time is free. Please contact the System Administrator.</Empty>
        )
      }
    </Loaded>
  );
}

const documents = {
  'company-id': 'Company ID',
  'national-id': 'National ID',
  passport: 'Passport',
  'drivers-licence': 'Driver’s licence',
  umid: 'UMID',
};
const kitItems = {
  token: 'The token',
  'token-password': 'The e-token password, sealed',
  'admin-password': 'The Participant Admin password, sealed',
  installer: 'The installer of the client software',
  guide: 'The user’s guide',
};

interface HandOver {
  representative: string;
  identityDocument: keyof typeof documents;
  kit: (keyof typeof kitItems)[];
}

export function HandOverForm({ task, onDone }: TaskFormProps) {
  const participant = useRead(['participant', task.participantId], () => readParticipant(task.participantId));
  const user = useRead(['user', task.userId], () => readUser(String(task.userId))).data;
  const form = useForm<HandOver>({
    initialValues: {
      representative: '',
      identityDocument: 'company-id',
      kit: ['token', 'token-password', 'admin-password'],
    },
  });
  const unready = useUnready(String(task.userId));
  const handOver = async () => {
    const { data } = await unready.refetch({ throwOnError: true });
    if (data)
      throw new Refusal('token-unavailable', `Token ${data.tokenSerial} is not ready to be handed over.`, {
        clause: 'B.4.5.1.2.2',
        remedy: 'Finish its personalisation first.',
      });
    await send(client.POST('/tasks/{taskId}/hand-over', { ...on(task), body: filledIn(form.values) }));
    onDone();
  };
  return (
    <Loaded query={participant}>
      {({ representatives }) => (
        <ActionForm label="Record the hand-over" form={form} onSubmit={handOver}>
          {unready.data && <FinishInstalling certificate={unready.data} onDone={onDone} />}
          <NativeSelect
            label="Who came?"
            description="Only the user or a listed representative may collect."
            data={[
              { value: '', label: `${task.about} (the user)` },
              ...representatives.map(({ name }) => ({ value: name, label: `${name} (representative)` })),
            ]}
            {...form.getInputProps('representative')}
          />
          <NativeSelect
            label="Identity document shown"
            data={Object.entries(documents).map(([value, label]) => ({ value, label }))}
            {...form.getInputProps('identityDocument')}
          />
          <Checkbox.Group
            label={`The kit of token ${user?.certificate?.tokenSerial ?? ''}`}
            {...form.getInputProps('kit')}
          >
            <Stack gap="xs" mt={6}>
              {Object.entries(kitItems).map(([value, label]) => (
                <Checkbox key={value} value={value} label={label} />
              ))}
            </Stack>
          </Checkbox.Group>
        </ActionForm>
      )}
    </Loaded>
  );
}
