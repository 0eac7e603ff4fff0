import { Button, Group, Text } from '@mantine/core';
import { problemOf, sendingFile } from '@nross/ui';
import { useMutation } from '@tanstack/react-query';
import { client, send } from '../api/client';
import { base64Of, FilePicker } from '../files/file-picker';
import type { FieldsProps } from '../kinds/draft';

export function Attachments({ form, label }: Pick<FieldsProps, 'form'> & { label: string }) {
  const upload = useMutation({
    ...sendingFile,
    async mutationFn(files: File[]) {
      for (const file of files) {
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
      <FilePicker
        label={label}
        description="PDF, JPEG or PNG, up to 10 MB each."
        accept=".pdf,.jpg,.jpeg,.png"
        multiple
        error={problem ? (problem.errors?.[0]?.message ?? problem.detail) : form.errors.attachmentIds}
        onPick={upload.mutate}
      />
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
