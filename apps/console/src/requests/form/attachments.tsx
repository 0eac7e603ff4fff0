import { Button, Group, Input, Text } from '@mantine/core';
import { Refusal } from '@nross/policy';
import { problemOf } from '@nross/ui';
import { useMutation } from '@tanstack/react-query';
import { client, send } from '../../api/client';
import type { FieldsProps } from './draft';

const largest = 10 * 1024 * 1024;

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ''));
    reader.onerror = () => reject(new Refusal('invalid-input', 'The file cannot be read.'));
    reader.readAsDataURL(file);
  });
}

export function Attachments({ form, label }: Pick<FieldsProps, 'form'> & { label: string }) {
  const upload = useMutation({
    async mutationFn(files: File[]) {
      for (const file of files) {
        if (file.size > largest) throw new Refusal('too-large', `${file.name} is larger than 10 MB.`);
        form.insertListItem(
          'attachments',
          await send(
            client.POST('/attachments', { body: { fileName: file.name, base64: await base64Of(file) } }),
          ),
        );
      }
      form.clearFieldError('attachmentIds');
    },
  });
  const problem = upload.error && problemOf(upload.error);
  return (
    <div>
      <Input.Wrapper
        label={label}
        description="PDF, JPEG or PNG, up to 10 MB each."
        error={problem ? (problem.errors?.[0]?.message ?? problem.detail) : form.errors.attachmentIds}
      >
        <Input
          type="file"
          variant="unstyled"
          multiple
          accept=".pdf,.jpg,.jpeg,.png"
          onChange={({ target }) => {
            upload.mutate([...(target.files ?? [])]);
            target.value = '';
          }}
        />
      </Input.Wrapper>
      <div role="status">
        {upload.isPending && <Text size="sm">Uploading…</Text>}
        {form.values.attachments.map(({ id, fileName }, index) => (
          <Group key={id} gap="xs" mt={4}>
            <Text size="sm">Attached: {fileName}</Text>
            <Button
              size="compact-sm"
              variant="subtle"
              aria-label={`Remove ${fileName}`}
              onClick={() => form.removeListItem('attachments', index)}
            >
              Remove
            </Button>
          </Group>
        ))}
      </div>
    </div>
  );
}
