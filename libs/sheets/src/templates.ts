import { deliveryColumns } from './deliveries';
import { enrolmentColumns, officerColumns } from './enrolment';
import { legacyParticipantColumns, legacyUserColumns } from './legacy';
import { writeSheet, type SheetFormat } from './writing';

const templates = {
  enrolment: enrolmentColumns,
  tokens: deliveryColumns,
  officers: officerColumns,
  'legacy-participants': legacyParticipantColumns,
  'legacy-users': legacyUserColumns,
};
export type TemplateName = keyof typeof templates;

/** Headings alone. In xlsx, the rows below are formatted as text, so that serials keep their zeros. */
export function writeTemplate(name: TemplateName, format: SheetFormat) {
  const headings = Object.values<{ headings: [string, ...string[]] }>(templates[name]).map(
    (column) => column.headings[0],
  );
  const blankRows = format === 'xlsx' ? Array.from({ length: 1000 }, () => headings.map(() => '')) : [];
  return writeSheet(`${name}-template`, format, headings, blankRows);
}
