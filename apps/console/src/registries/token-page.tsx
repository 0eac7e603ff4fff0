import { NativeSelect, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import { ActionForm, Card, DialogButton, Facts, Loaded, Page } from '@nross/ui';
import { useParams } from 'react-router';
import { client, send, useRead } from '../api/client';
import { Rows } from '../lists/rows';
import { useMe } from '../session/me';
import { timeOf, zoneName } from '../time';
import { optionsOf, State, To, tokenStatuses } from '../words';

export function TokenPage() {
  const { serial = '' } = useParams();
  const query = useRead(['token', serial], () =>
    client.GET('/tokens/{serial}', { params: { path: { serial } } }),
  );
  const unused = query.data?.status === 'in-stock' || query.data?.status === 'spare';
  const writeOff = useMe().is('system-administrator') && unused && (
    <DialogButton label="Take out of use" variant="default">
      {(close) => <WriteOffForm serial={serial} onDone={close} />}
    </DialogButton>
  );
  return (
    <Page title={`Token ${serial}`} actions={writeOff}>
      <Loaded query={query}>
        {({ status, model, participantName, holderId, holderName, certificateSerial, custody }) => (
          <>
            <Card title="Details">
              <Facts
                of={{
                  Status: <State of={tokenStatuses} is={status} />,
                  Model: model,
                  Participant: participantName,
                  'Latest holder': holderId && <To path={`/users/${holderId}`}>{holderName}</To>,
                  'Live certificate': certificateSerial ? (
                    <span className="serial">{certificateSerial}</span>
                  ) : (
                    'None'
                  ),
                }}
              />
            </Card>
            <Card title="Custody history">
              <Rows
                label="Custody history"
                rows={custody}
                keyOf={(_, index) => index}
                columns={[
                  { label: `When (${zoneName()})`, cell: ({ at }) => timeOf(at) },
                  { label: 'Status', cell: (entry) => <State of={tokenStatuses} is={entry.status} /> },
                  {
                    label: 'What happened',
                    cell: ({ note }) => (
                      <span className="typed">{note.charAt(0).toUpperCase() + note.slice(1)}</span>
                    ),
                  },
                  { label: 'By', cell: ({ actor }) => actor?.name ?? 'The system' },
                  {
                    label: 'Request',
                    cell: ({ requestId }) => requestId && <To path={`/requests/${requestId}`}>Open</To>,
                  },
                ]}
              />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function WriteOffForm({ serial, onDone }: { serial: string; onDone: () => void }) {
  const { retired, lost, damaged } = tokenStatuses;
  const form = useForm<{ status: 'retired' | 'lost' | 'damaged'; note: string }>({
    initialValues: { status: 'retired', note: '' },
  });
  const writeOff = () =>
    send(client.POST('/tokens/{serial}/write-off', { params: { path: { serial } }, body: form.values })).then(
      onDone,
    );
  return (
    <ActionForm label="Take out of use for good" danger form={form} onSubmit={writeOff}>
      <NativeSelect
        label="It is"
        data={optionsOf({ retired, lost, damaged })}
        {...form.getInputProps('status')}
      />
      <Textarea label="Note" {...form.getInputProps('note')} />
    </ActionForm>
  );
}
