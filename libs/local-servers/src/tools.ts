import { StartupError } from '@nross/machine';
import { execFile, type ExecFileOptions } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

type ToolOptions = Pick<ExecFileOptions, 'cwd' | 'env' | 'uid' | 'gid'>;

function execute(command: string, args: string[], options: ToolOptions) {
  return new Promise<{ failure?: string; output: string }>((resolve) => {
    execFile(
      command,
      args,
      { env: process.env, ...options, maxBuffer: Infinity },
      (error, stdout, stderr) => {
        resolve({
          failure: error ? String(error.signal ?? error.code) : undefined,
          output: stripVTControlCharacters(stdout + stderr).trim(),
        });
      },
    );
  });
}

/** What a tool prints, or undefined if it is missing or fails. */
export async function askTool(
  command: string,
  args: string[],
  options: ToolOptions = {},
): Promise<string | undefined> {
  const { failure, output } = await execute(command, args, options);
  return failure === undefined ? output : undefined;
}

/** Runs a tool. If it fails, `explain` words the error around the tool's own complaint. */
export async function runTool(
  command: string,
  args: string[],
  { explain, ...options }: ToolOptions & { explain: (complaint: string) => string },
): Promise<void> {
  const { failure, output } = await execute(command, args, options);
  if (failure === undefined) return;
  const lines = output.split('\n');
  const complaint = lines.find((line) => /\b(error|fatal)\b|exception/i.test(line)) ?? lines.at(-1);
  throw new StartupError(explain(complaint ? complaint.trim().slice(0, 300) : `${command}: ${failure}`));
}
