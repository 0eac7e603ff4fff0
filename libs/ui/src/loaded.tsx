import { Button, Group, Loader, Text } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ProblemAlert } from './problems';

/** Shows that a query is loading, or why it failed, or its data. Data that failed to refresh stays, with the reason. */
export function Loaded<T>({
  query,
  children,
}: {
  query: UseQueryResult<T>;
  children: (data: T) => ReactNode;
}) {
  if (query.isPending) {
    return (
      <Group role="status" gap="xs" p="md" data-loading>
        <Loader size="sm" />
        <Text c="dimmed">Loading…</Text>
      </Group>
    );
  }
  return (
    <>
      <ProblemAlert error={query.error}>
        <Button size="xs" variant="default" onClick={() => void query.refetch()}>
          Try again
        </Button>
      </ProblemAlert>
      {query.data !== undefined && children(query.data)}
    </>
  );
}

export function Empty({ children }: { children: ReactNode }) {
  return (
    <Text c="dimmed" ta="center" py="lg">
      {children}
    </Text>
  );
}
