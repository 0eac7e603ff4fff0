import { readNamedFile, StartupError } from '@nross/machine';
import { Command } from 'commander';
import { decodeText } from './terminal';

export function auditCommand(): Command {
  const audit = new Command('audit').description('work with the audit log');
  audit
    .command('verify <file>')
    .description(
      'verify an export offline; exit 1 with the first entry that was changed, removed or reordered',
    )
    .option(
      '--checkpoint <file>',
      'a checkpoint that was kept elsewhere, to catch a rewritten log or a cut-off tail',
    )
    .action(async (file: string, options: { checkpoint?: string }) => {
      const { verifyExport } = await import('@nross/audit-trail');
      const kept = options.checkpoint ? await readCheckpoint(options.checkpoint) : undefined;
      const result = verifyExport(decodeText(await readNamedFile(file)).split(/\r\n|\n|\r/), kept);
      if (!result.sound) throw new StartupError(result.fault);
      console.log(
        `Entries ${result.first} to ${result.last} are intact, signed by the key ${result.keyFingerprint}.`,
      );
      console.log(
        kept
          ? `They match the kept checkpoint of entry ${kept.position}.`
          : 'Only a kept checkpoint (--checkpoint) shows that this is the log’s own key, and that no tail is missing.',
      );
    });
  return audit;
}

async function readCheckpoint(file: string) {
  const text = decodeText(await readNamedFile(file));
  try {
    return (await import('@nross/audit-trail')).checkpoint.parse(JSON.parse(text));
  } catch {
    throw new StartupError(`${file} is not a checkpoint of the audit log.`);
  }
}
