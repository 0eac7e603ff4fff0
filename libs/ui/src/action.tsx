import { Button, Group, Stack } from '@mantine/core';
import { useIsMutating, useMutation, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { errorsByField, ProblemAlert } from './problems';

/** Something a person does. Whatever is on the screen is read again afterwards, whether it worked or not. */
export function useAction<T = void>(work: (input: T) => Promise<unknown>) {
  const queries = useQueryClient();
  return useMutation({ mutationFn: work, onSettled: () => void queries.invalidateQueries() });
}

/** Marks a mutation that sends a file. A form cannot be submitted meanwhile, or it would go without the file. */
export const sendingFile = { mutationKey: ['file'] };

export interface ActionFormProps {
  label: string;
  /** The Mantine form whose fields show a refusal's errors. Their paths are those of the API. */
  form?: { setErrors: (errors: Record<string, string>) => void };
  onSubmit: () => Promise<unknown>;
  danger?: boolean | undefined;
  /** Further buttons. */
  others?: ReactNode;
  children?: ReactNode;
}

/** The server is the judge of every form, so the browser's own validation is off. */
export function ActionForm({ label, form, onSubmit, danger, others, children }: ActionFormProps) {
  const awaitsFile = useIsMutating(sendingFile) > 0;
  const action = useAction(async () => {
    form?.setErrors({});
    await onSubmit().catch((error: unknown) => {
      form?.setErrors(errorsByField(error));
      throw error;
    });
  });
  return (
    <form
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        if (!action.isPending) action.mutate();
      }}
    >
      <Stack gap="md">
        <ProblemAlert error={action.error} takesFocus />
        {children}
        <Group gap="xs">
          <Button
            type="submit"
            disabled={awaitsFile}
            color={danger ? 'red' : 'navy'}
            loading={action.isPending}
          >
            {label}
          </Button>
          {others}
        </Group>
      </Stack>
    </form>
  );
}

/** A field left empty is a field not given. */
export function filledIn<T>(values: T): T {
  return JSON.parse(JSON.stringify(values, (_, value: unknown) => (value === '' ? undefined : value))) as T;
}
