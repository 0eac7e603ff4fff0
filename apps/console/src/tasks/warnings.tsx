import { Alert } from '@mantine/core';
import { useRequest } from '../api/reads';

/** What to know before deciding on a request. */
export function Warnings({ requestId }: { requestId: string }) {
  return useRequest(requestId).data?.warnings?.map((warning) => (
    <Alert key={warning} role="note" color="red" title="Warning">
      {warning}
    </Alert>
  ));
}
