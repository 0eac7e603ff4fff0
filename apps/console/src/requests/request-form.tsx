import { Box, Checkbox, Radio, Stack, Textarea, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import type { Channel } from '@nross/policy';
import { ActionForm, Card } from '@nross/ui';
import { useState } from 'react';
import type { Circumstances } from '../kinds/circumstances';
import type { Draft } from '../kinds/draft';
import { kinds } from '../kinds/kinds';
import { checkLabels, checkNames } from '../tasks/evaluation';
import { Attachments } from './attachments';
import { formOf } from './drafts';

interface Props {
  label: string;
  start: Draft;
  circumstances: Circumstances;
  channels: Channel[];
  requestId?: string;
  onSubmit: (form: ReturnType<typeof formOf>) => Promise<void>;
}

export function RequestForm({ label, start, circumstances, channels, requestId, onSubmit }: Props) {
  const form = useForm({ initialValues: start });
  const [channel, setChannel] = useState<string>(channels[0] ?? 'online');
  const onPaper = channel === 'paper';
  const { Fields, rules = {} } = kinds[start.content.kind];
  return (
    <Box maw={820}>
      <ActionForm label={label} form={form} onSubmit={() => onSubmit(formOf(form.values, onPaper))}>
        {channels.length > 1 && (
          <Radio.Group className="card" label="Who asks for this?" value={channel} onChange={setChannel}>
            <Stack gap="xs" mt={6}>
              <Radio value="treasury" label="BTr" />
              <Radio value="paper" label="The participant, on a signed paper form" />
            </Stack>
          </Radio.Group>
        )}
        <Fields
          form={form}
          circumstances={circumstances}
          rules={rules}
          requestId={requestId}
          byTreasury={channel === 'treasury'}
        />
        <Card
          title={onPaper ? 'The paper form' : 'Anything else'}
          lead={onPaper && 'Recording it counts as its evaluation.'}
        >
          <Attachments form={form} label={onPaper ? 'Scan of the signed form' : 'Attachments (optional)'} />
          {onPaper && (
            <>
              <TextInput label="Signed by" {...form.getInputProps('paper.signedBy')} />
              {checkNames.map((name) => (
                <Checkbox
                  key={name}
                  label={checkLabels[name]}
                  {...form.getInputProps(`paper.checks.${name}`, { type: 'checkbox' })}
                />
              ))}
            </>
          )}
          <Textarea label="Remarks (optional)" {...form.getInputProps('remarks')} />
        </Card>
      </ActionForm>
    </Box>
  );
}
