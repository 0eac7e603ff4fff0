import type { NewUser } from '@nross/contracts';
import { addDays, foldLetters, type Role } from '@nross/policy';

export const allChecksPass = { information: true, approvingAuthorities: true, participantStatus: true };

/** A made-up person, written as `Given names/Middle name/Family name`. */
export function madeUp(name: string, roles: Role[], functions: string[] = []): NewUser {
  const [givenName = '', middleName, familyName = ''] = name.split('/');
  const mailbox = foldLetters(`${givenName}.${familyName}`)
    .toLowerCase()
    .replace(/[^a-z0-9.]|\.(?=.*\.)/g, '');
  const clearedOn = addDays(new Date(), -14).toISOString().slice(0, 10);
  return {
    givenName,
    ...(middleName && { middleName }),
    familyName,
    email: `${mailbox}@sandbox.example`,
    roles,
    functions,
    clearedOn,
  };
}

/** A one-page PDF that stands for the scan of a signed form. */
export function sampleScan(): { fileName: string; base64: string } {
  const drawing = 'BT /F1 16 Tf 72 760 Td (Sample: this page stands for a signed paper form.) Tj ET';
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> >>',
    `<< /Length ${drawing.length} >>\nstream\n${drawing}\nendstream`,
    '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
  ];
  let pdf = '%PDF-1.4\n';
  let table = 'xref\n0 6\n0000000000 65535 f \n';
  objects.forEach((object, index) => {
    table += `${String(pdf.length).padStart(10, '0')} 00000 n \n`;
    pdf += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  pdf += `${table}trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n${pdf.length}\n%%EOF\n`;
  return { fileName: 'signed-form.pdf', base64: Buffer.from(pdf).toString('base64') };
}
