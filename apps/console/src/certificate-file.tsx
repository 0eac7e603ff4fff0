import { Button } from '@mantine/core';
import { ProblemAlert, useAction } from '@nross/ui';
import { client, send } from './api/client';

export function saveCertificate(tokenSerial: string, pems: string[]): void {
  const href = URL.createObjectURL(new Blob(pems, { type: 'application/x-pem-file' }));
  Object.assign(document.createElement('a'), { href, download: `${tokenSerial}.pem` }).click();
}

export function DownloadCertificate({ serial }: { serial: string }) {
  const download = useAction(async () => {
    const { tokenSerial, pem, chain } = await send(
      client.GET('/certificates/{serial}', { params: { path: { serial } } }),
    );
    saveCertificate(tokenSerial, [pem, ...chain]);
  });
  return (
    <>
      <ProblemAlert error={download.error} takesFocus />
      <Button
        size="xs"
        variant="default"
        aria-label={`Download: certificate ${serial}`}
        onClick={() => download.mutate()}
      >
        Download
      </Button>
    </>
  );
}
