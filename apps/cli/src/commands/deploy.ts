import { serviceNames } from '@nross/contracts';
import { Argument, Command } from 'commander';
import type { ServeOptions } from '../../../../libs/installation/src/parts/deployment';
import { loopback } from '@nross/local-servers';
import { dataOption, portOption } from './options';

const deployment = () => import('../../../../libs/installation/src/parts/deployment');

export function deploymentCommands(): Command[] {
  return [
    new Command('configure')
      .description('write one secret file for each part of a deployment, and one for its migrations')
      .addOption(dataOption())
      .requiredOption('--out <dir>', 'where to write them')
      .action(async ({ data, out }: { data: string; out: string }) =>
        (await deployment()).configure(data, out),
      ),
    new Command('migrate')
      .description('prepare the database and the topic, and run the migrations that are pending')
      .requiredOption('--config <file>', 'the migrate.json of "nross configure"')
      .action(async ({ config }: { config: string }) => (await deployment()).migrate(config)),
    new Command('serve')
      .description('run one replica of one part')
      .addArgument(new Argument('<name>').choices([...serviceNames, 'worker']))
      .requiredOption('--config <file>', 'its file from "nross configure"')
      .option('--listen <address>', 'the address to listen on', loopback)
      .addOption(
        portOption('the first of three: the service, the gateway’s CRL and OCSP, and health (default: 8443)'),
      )
      .action(async (name: string, options: ServeOptions) => (await deployment()).serve(name, options)),
  ];
}
