import { Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { ActionForm, DialogButton, Page } from '@nross/ui';
import { client, send } from '../api/client';
import { DeliveryForm } from '../files/delivery-form';
import { List, useParticipantFilter } from '../lists/list';
import { useMe } from '../session/me';
import { optionsOf, State, To, tokenStatuses } from '../words';

export function TokensPage() {
  const me = useMe();
  const stock = me.is('system-administrator') && (
    <>
      <DialogButton label="Take tokens into stock">{(close) => <StockForm onDone={close} />}</DialogButton>
      <DialogButton label="Import a delivery list" variant="default">
        {(close) => <DeliveryForm onDone={close} />}
      </DialogButton>
    </>
  );
  return (
    <Page title="Tokens" lead="The registry of physical tokens (Policy B.4.4.2)." actions={stock}>
      <List
        noun="token"
        load={(query) => client.GET('/tokens', { params: { query } })}
        keyOf={({ serial }) => serial}
        exports={{ tokens: 'Download this list' }}
        empty="There are no tokens yet."
        filters={[
          useParticipantFilter(),
          { name: 'status', label: 'Status', options: optionsOf(tokenStatuses) },
        ]}
        columns={[
          {
            label: 'Serial',
            sort: 'serial',
            cell: ({ serial }) => <To path={`/tokens/${serial}`}>{serial}</To>,
          },
          { label: 'Model', cell: ({ model }) => model },
          { label: 'Status', sort: 'status', cell: ({ status }) => <State of={tokenStatuses} is={status} /> },
          { label: 'Latest holder', sort: 'holder', cell: ({ holderName }) => holderName },
          me.isOfficer && {
            label: 'Participant',
            sort: 'participant',
            cell: ({ participantName }) => participantName,
          },
        ]}
      />
    </Page>
  );
}

function StockForm({ onDone }: { onDone: () => void }) {
  const form = useForm({ initialValues: { model: '', serials: '' } });
  const { model, serials } = form.values;
  const stock = () =>
    send(client.POST('/tokens', { body: { model, serials: serials.match(/[^\s,;]+/g) ?? [] } })).then(onDone);
  return (
    <ActionForm label="Take into stock" form={form} onSubmit={stock}>
      <TextInput label="Model" {...form.getInputProps('model')} />
      <Textarea label="Serials" description="One on each line." rows={6} {...form.getInputProps('serials')} />
    </ActionForm>
  );
}
