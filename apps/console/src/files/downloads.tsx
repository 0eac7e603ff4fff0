import { Anchor, Text } from '@mantine/core';
import { baseUrl } from '../api/client';
import { address } from '../address';

/** Links to one spreadsheet in both of its formats. */
export function Downloads({
  label,
  path,
  query = {},
}: {
  label: string;
  path: string;
  query?: Parameters<typeof address>[1];
}) {
  const link = (format: string, name: string) => (
    <Anchor href={address(baseUrl + path, { ...query, format })} aria-label={`${label}: ${name}`}>
      {name}
    </Anchor>
  );
  return (
    <Text size="sm">
      {label}: {link('xlsx', 'Excel')} or {link('csv', 'CSV')}
    </Text>
  );
}
