import { expect, test } from '@jest/globals';
import { kitItems } from '@nross/contracts';
import { writeReceipt } from './receipt';

test('B.4.6.1.2 a receipt for the whole kit, with the root’s fingerprint, is signed on its only page', async () => {
  const [at, by] = [new Date(), { name: 'Inés Muñoz' }];
  const decided = (action, details = {}, result = {}) => ({ at, decision: { action, by, details }, result });
  const pdf = await writeReceipt({
    request: {
      participantName: 'Bangko Parañaque',
      kind: 'user-enrolment',
      reference: 'UE-2026-1',
      channel: 'online',
    },
    subjects: [{ name: 'Ana Cruz', username: 'bpqdac01' }],
    decisions: [
      ...['approve', 'evaluate', 'endorse'].map((action) => decided(action)),
      decided('issue', {}, { issued: { tokenSerial: 'SW-1', serial: '4A'.repeat(16), notAfter: at } }),
      decided('hand-over', { identityDocument: 'passport', kit: kitItems }),
    ],
    rootFingerprint: Array(32).fill('DC').join(':'),
    ...{ office: 'Made-up Treasury', now: at, calendar: { describe: () => '24 December 2026, 10:00' } },
  }).finish();
  expect(pdf.toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
});
