import { Page, Quiet } from '@nross/ui';
import { client } from '../api/client';
import { DownloadCertificate } from '../certificate-file';
import { List, useParticipantFilter } from '../lists/list';
import { usePlainWords } from '../plain-words';
import { useMe } from '../session/me';
import { dayOf } from '../time';
import { certificateStatuses, optionsOf, State, To } from '../words';

export function CertificatesPage() {
  const me = useMe();
  const plainly = usePlainWords();
  return (
    <Page title="Certificates" lead="Every certificate that has been issued (Policy B.4.4.2).">
      <List
        noun="certificate"
        load={(query) => client.GET('/certificates', { params: { query } })}
        keyOf={({ serial }) => serial}
        firstSort="notBefore"
        firstOrder="desc"
        exports={{ certificates: 'Download this list' }}
        empty="No certificate has been issued yet."
        filters={[
          useParticipantFilter(),
          { name: 'status', label: 'Status', options: optionsOf(certificateStatuses) },
        ]}
        columns={[
          {
            label: 'Holder',
            sort: 'username',
            cell: ({ userId, holderName, username }) => (
              <>
                <To path={`/users/${userId}`}>{holderName}</To>
                <Quiet>{username}</Quiet>
              </>
            ),
          },
          me.isOfficer && {
            label: 'Participant',
            sort: 'participant',
            cell: ({ participantName }) => participantName,
          },
          {
            label: 'Token and serial',
            cell: ({ serial, tokenSerial }) => (
              <>
                <To path={`/tokens/${tokenSerial}`}>{tokenSerial}</To>
                <div className="serial">{serial}</div>
              </>
            ),
          },
          { label: 'Issued', sort: 'notBefore', cell: ({ notBefore }) => dayOf(notBefore) },
          { label: 'Expires', sort: 'notAfter', cell: ({ notAfter }) => dayOf(notAfter) },
          {
            label: 'Status',
            cell: ({ status, revokedAt, ground }) => (
              <>
                <State of={certificateStatuses} is={status} />
                {revokedAt && (
                  <Quiet>
                    {dayOf(revokedAt)}, {plainly(ground ?? '')}
                  </Quiet>
                )}
              </>
            ),
          },
          me.is('system-administrator') && {
            label: 'File',
            cell: ({ serial, status }) => status === 'valid' && <DownloadCertificate serial={serial} />,
          },
        ]}
      />
    </Page>
  );
}
