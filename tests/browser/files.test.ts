import { expect, test } from '@jest/globals';
import { useStage } from './support/stage';

const stage = useStage();

const csv = (...lines) => ({
  name: 'list.csv',
  mimeType: 'text/csv',
  buffer: Buffer.from(lines.join('\r\n')),
});

test('an enrolment file is refused by row and column, and once corrected is previewed and submitted', async () => {
  const visitor = await stage.as(stage.named('Dalisay'));
  await visitor.open('/requests/new/user-enrolment');
  const template = String(await visitor.download(() => visitor.follow('Empty template: CSV'))).trim();
  const pick = (...rows) =>
    visitor
      .field('Enrolment file')
      .setInputFiles(csv(template, 'Tala,,Ibáñez,tala@bank.example,User,,5 Jan 2026', ...rows));

  await pick('Bituin,,Uy,nobody,User,,');
  await visitor.see('Row 3, column Email:');
  // While a file is being read, the form cannot be submitted without it.
  const reading = Promise.withResolvers();
  await visitor.page.route('**/enrolment-files', reading.resolve, { times: 1 });
  await pick('Bituin,,Uy,bituin@bank.example,User,,');
  await visitor.page.getByRole('button', { name: 'Submit for approval', disabled: true }).waitFor();
  await (await reading.promise).continue();
  await visitor.press('Submit for approval');
  await visitor.see('Clearance date: This is required.', visitor.row('Bituin Uy'));
  await visitor.inspect('admin Enrolment file');

  await pick('Bituin,,Uy,bituin@bank.example,User,holdings.view,2026-01-06');
  await visitor.see('1 function', visitor.row('Bituin Uy'));
  await visitor.press('Submit for approval');
  await visitor.see('Approve: Tala Ibáñez and Bituin Uy');
});

test('B.4.4.2 a delivery list is checked, taken into stock, and exported with its zeros', async () => {
  const visitor = await stage.as(stage.issuer);
  await visitor.open('/tokens?search=Made-up+5110');
  await visitor.press('Import a delivery list');
  await visitor
    .field('Delivery list')
    .setInputFiles(csv('Serial No.;Model', '000451;Made-up 5110', '000452;Made-up 5110'));
  await visitor.press('Check the list');
  await visitor.see('lists 000451, 000452.');
  await visitor.inspect('dialog Import a delivery list');
  await visitor.confirm('Take 2 tokens into stock');

  await visitor.row('000452').waitFor();
  const exported = String(await visitor.download(() => visitor.follow('Download this list: CSV')));
  expect(exported.match(/^"\d+/gm)).toEqual(['"000451', '"000452']);
});

test('an Auditor downloads the log and a checkpoint', async () => {
  const visitor = await stage.as(stage.auditor);
  await visitor.go('Audit log');
  expect(JSON.parse(await visitor.download(() => visitor.follow('Download a checkpoint')))).toHaveProperty(
    'signature',
  );
  expect(String(await visitor.download(() => visitor.follow('Export for verification')))).toMatch(
    /^{"format":"nross-audit"/,
  );
});
