import { serviceNames } from '@nross/contracts';
import type { ServeOptions } from '@nross/installation/start';
import { loopback } from '@nross/machine';
import { Argument, Command } from 'commander';
import { interruption } from './interruption';
import { dataOption, portOption } from './options';

const deployment = () => import('@nross/installation/start');

export function deploymentCommands(): Command[] {
  return [
    new Command('configure')
      .description('write one secret file for each part of a deployment, and one for its migrations')
      .addOption(dataOption())
      .requiredOption('--out <dir>', 'where to write them')
      .action(async ({ data, out }: { data: string; out: string }) => {
        await (await deployment()).configure(data, out);
        console.log(`The files are in ${out}. Each is a secret: give a part its own, and no other.`);
      }),
    new Command('migrate')
      .description('prepare the database and the topic, and run the migrations that are pending')
      .requiredOption('--config <file>', 'the migrate.json of "nross configure"')
      .action(async ({ config }: { config: string }) => {
        const ran = await (await deployment()).migrate(config);
        console.log([...ran, 'The database is up to date.'].join('\n'));
      }),
    new Command('serve')
      .description('run one replica of one part')
      .addArgument(new Argument('<name>').choices([...serviceNames, 'worker']))
      .requiredOption('--config <file>', 'its file from "nross configure"')
      .option('--listen <address>', 'the address to listen on', loopback)
      .addOption(
        portOption('the first of three: the service, the gateway’s CRL and OCSP, and health (default: 8443)'),
      )
      .action(async (name: string, options: ServeOptions) => {
        await (await deployment()).serve(name, options, interruption);
        process.exit(0);
      }),
  ];
}
