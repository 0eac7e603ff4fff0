import { Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { Refusal } from '@nross/policy';
import { ActionForm, filledIn } from '@nross/ui';
import { useState } from 'react';
import { client, send } from '../api/client';
import { counted } from '../words';
import { Downloads } from './downloads';
import { base64Of, FilePicker, spreadsheet } from './file-picker';

/** Checks a delivery list first, and takes it in only once the officer has seen what it holds. */
export function DeliveryForm({ onDone }: { onDone: () => void }) {
  const [file, setFile] = useState<File>();
  const [serials, setSerials] = useState<string[]>();
  const form = useForm({ initialValues: { model: '' } });
  const submit = async () => {
    if (!file) throw new Refusal('invalid-input', 'Choose a file.', { field: 'base64' });
    const body = { ...filledIn(form.values), base64: await base64Of(file), dryRun: !serials };
    const { tokens, added } = await send(client.POST('/token-deliveries', { body }));
    setSerials(tokens.map(({ serial }) => serial));
    if (added > 0) onDone();
  };
  return (
    <ActionForm
      label={serials ? `Take ${counted(serials.length, 'token')} into stock` : 'Check the list'}
      form={form}
      onSubmit={submit}
    >
      <FilePicker
        label="Delivery list"
        {...spreadsheet}
        error={form.errors.base64}
        onPick={([picked]) => {
          setFile(picked);
          setSerials(undefined);
        }}
      />
      <Text size="sm" role="status">
        {file?.name}
        {serials &&
          ` lists ${serials.slice(0, 5).join(', ')}${serials.length > 5 ? ` and ${serials.length - 5} more` : ''}.`}
      </Text>
      <TextInput
        label="Model (optional)"
        description="For rows that name none."
        {...form.getInputProps('model')}
      />
      <Downloads label="Empty template" path="/templates/tokens" />
    </ActionForm>
  );
}
