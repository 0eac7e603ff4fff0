import { cacheFolder } from '@nross/machine';
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheEntry, install, openToEveryone, readPin } from './install';
import type { ServerOptions } from './server';
import { askTool, runTool } from './tools';

const packages = { PostgreSQL: 'postgresql', Temporal: 'temporalio-cli' };
type Program = keyof typeof packages;

const pinOf = (program: Program) => readPin('conda-forge.txt', `${packages[program]}=`);
const entryOf = (program: Program, cache: string) => cacheEntry(packages[program], pinOf(program), cache);

/** Whether conda-forge's build is in the cache or can be installed, and is wanted. */
export async function hasCondaForgeBuild(program: Program, cache = cacheFolder()): Promise<boolean> {
  if (process.env.NROSS_CONDA_FORGE === 'off') return false;
  return existsSync(entryOf(program, cache)) || (await askTool('micromamba', ['--version'])) !== undefined;
}

/** The folder of a program's commands in conda-forge's build, installed if need be. */
export async function condaForgeBuild(
  program: Program,
  progress: ServerOptions['progress'],
  cache = cacheFolder(),
): Promise<string> {
  const entry = entryOf(program, cache);
  await install(entry, async (draft) => {
    progress(`Installing ${program} from conda-forge (first run only)`);
    const downloads = join(draft, 'downloads');
    await runTool(
      'micromamba',
      [
        ...['create', '--yes', '--override-channels', '--channel', 'conda-forge', pinOf(program)],
        // A build has its own path written into it, which must be the one that the draft is renamed to.
        ...['--prefix', join(draft, 'build'), '--relocate-prefix', join(entry, 'build')],
        ...['--root-prefix', downloads],
      ],
      {
        env: { ...process.env, CONDA_PKGS_DIRS: downloads },
        explain: (complaint) =>
          `micromamba could not install ${pinOf(program)} (${complaint}): check the network and start again, or set NROSS_CONDA_FORGE=off to use a repackaged build.`,
      },
    );
    await rm(downloads, { recursive: true, force: true });
    await openToEveryone(draft);
    progress(`Installed ${program}`);
  });
  return join(entry, 'build', 'bin');
}
