import { expect, test } from '@jest/globals';
import { useStage } from './support/stage';

const stage = useStage();

const csv = (...lines) => ({
  name: 'list.csv',
  mimeType: 'text/csv',
  buffer: Buffer.from(lines.join('\r\n')),
});

test('an enrolment file is refused by row and column, and once corrected is previewed and submitted', async () => {
  const tab = await stage.as(stage.named('Dalisay'));
  await tab.open('/requests/new/user-enrolment');
  const template = String(await tab.download(() => tab.follow('Empty template: CSV'))).trim();
  const pick = (...rows) =>
    tab
      .field('Enrolment file')
      .setInputFiles(csv(template, 'Tala,,Ibáñez,tala@bank.example,User,,5 Jan 2026', ...rows));

  await pick('Bituin,,Uy,nobody,User,,');
  await tab.see('Row 3, column Email:');
  // While a file is being read, the form cannot be submitted without it.
  const reading = Promise.withResolvers();
  await tab.page.route('**/enrolment-files', reading.resolve, { times: 1 });
  await pick('Bituin,,Uy,bituin@bank.example,User,,');
  await tab.page.getByRole('button', { name: 'Submit for approval', disabled: true }).waitFor();
  await (await reading.promise).continue();
  await tab.press('Submit for approval');
  await tab.see('Clearance date: This is required.', tab.row('Bituin Uy'));
  await tab.inspect('admin Enrolment file');

  await pick('Bituin,,Uy,bituin@bank.example,User,holdings.view,2026-01-06');
  await tab.see('1 function', tab.row('Bituin Uy'));
  await tab.press('Submit for approval');
  await tab.see('Approve: Tala Ibáñez and Bituin Uy');
});

test('B.4.4.2 a delivery list is checked, taken into stock, and exported with its zeros', async () => {
  const tab = await stage.as(stage.issuer);
  await tab.open('/tokens?search=Made-up+5110');
  await tab.press('Import a delivery list');
  await tab
    .field('Delivery list')
    .setInputFiles(csv('Serial No.;Model', '000451;Made-up 5110', '000452;Made-up 5110'));
  await tab.press('Check the list');
  await tab.see('lists 000451, 000452.');
  await tab.inspect('dialog Import a delivery list');
  await tab.confirm('Take 2 tokens into stock');

  await tab.row('000452').waitFor();
  const exported = String(await tab.download(() => tab.follow('Download this list: CSV')));
  expect(exported.match(/^"\d+/gm)).toEqual(['"000451', '"000452']);
});

test('an Auditor downloads the log and a checkpoint', async () => {
  const tab = await stage.as(stage.auditor);
  await tab.go('Audit log');
  expect(JSON.parse(await tab.download(() => tab.follow('Download a checkpoint')))).toHaveProperty(
    'signature',
  );
  expect(String(await tab.download(() => tab.follow('Export for verification')))).toMatch(
    /^{"format":"nross-audit"/,
  );
});
