import { examine, type Finding } from '@nross/installation/doctor';
import { explain } from './failures';

const labels = { ok: 'ok  ', warning: 'warn', fault: 'MEND' };

export async function doctor(data: string): Promise<void> {
  const { vacant } = await examine(data, print);
  if (vacant)
    console.log(
      `There is no installation in ${data} yet. "nross up" makes a sandbox, and "nross init" a real one.`,
    );
  process.stdout.write('', () => process.exit());
}

function print(finding: Finding): void {
  const note = finding.verdict === 'ok' ? finding.note : explain(finding.error);
  console.log(`${labels[finding.verdict]}  ${finding.what}${note === undefined ? '' : `: ${note}`}`);
  if (finding.verdict === 'fault') process.exitCode = 1;
}
