import { loopback, StartupError } from '@nross/machine';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { cacheEntry, createOnce, install, readPins } from './install';
import { supervise, type Server, type ServerOptions } from './server';
import { askTool, runTool } from './tools';

const JVM_OPTIONS = [
  ...['-Xmx256m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'],
  '-Dorg.slf4j.simpleLogger.showDateTime=true',
  "-Dorg.slf4j.simpleLogger.dateTimeFormat=yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
];

const brokerSettings = (port: number, controllerPort: number) => `\
process.roles=broker,controller
node.id=1
controller.quorum.voters=1@${loopback}:${controllerPort}
listeners=PLAINTEXT://${loopback}:${port},CONTROLLER://${loopback}:${controllerPort}
advertised.listeners=PLAINTEXT://${loopback}:${port}
controller.listener.names=CONTROLLER
log.dirs=data
offsets.topic.replication.factor=1
offsets.topic.num.partitions=1
group.initial.rebalance.delay.ms=0
auto.create.topics.enable=false
# Keep events for ever, and an absent group's place for a century.
log.retention.ms=-1
offsets.retention.minutes=52560000
# With no replica, only the disk makes a write durable.
log.flush.interval.messages=1
# After a kill, the new broker must wait for the old one's session to lapse.
broker.session.timeout.ms=3000
broker.heartbeat.interval.ms=250
# The default would take half of the heap.
log.cleaner.dedupe.buffer.size=8388608
`;

/** In the C locale, Java cannot open a path that has a letter such as ñ. */
const javaEnvironment = () => ({ ...process.env, LC_ALL: 'C.UTF-8' });

const kafkaEntry = () => cacheEntry('kafka', readPins('pom.xml'));

async function hasJava(): Promise<boolean> {
  const banner = await askTool('java', ['-version']);
  return Number(banner?.match(/ version "(\d+)/)?.[1]) >= 17;
}

const hasMaven = async () => (await askTool('mvn', ['--version'])) !== undefined;

export async function canRunKafka(): Promise<boolean> {
  return (await hasJava()) && (existsSync(kafkaEntry()) || (await hasMaven()));
}

export async function startKafka({
  dataDir,
  port,
  controllerPort,
  progress,
  overrides = '',
}: ServerOptions & { controllerPort: number; overrides?: string }): Promise<Server & { brokers: string[] }> {
  if (!(await hasJava())) {
    throw new StartupError(
      'Kafka needs Java 17 or later, which is missing: install it and put `java` on the PATH.',
    );
  }
  const java = [...JVM_OPTIONS, '-cp', join(await installJars(progress), '*')];
  const configure = (folder: string) =>
    writeFile(join(folder, 'server.properties'), brokerSettings(port, controllerPort) + overrides);

  const home = resolve(dataDir, 'kafka');
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  await createOnce(home, async (draft) => {
    await configure(draft);
    const clusterId = randomBytes(16).toString('base64url');
    await runTool(
      'java',
      [...java, 'kafka.tools.StorageTool', 'format', `--cluster-id=${clusterId}`, '-c', 'server.properties'],
      {
        cwd: draft,
        env: javaEnvironment(),
        explain: (complaint) =>
          `Kafka could not prepare ${home} (${complaint}): mend that, or choose another folder with --data.`,
      },
    );
  });
  await configure(home);

  const server = await supervise('Kafka', dataDir, {
    command: 'java',
    args: [...java, 'kafka.Kafka', 'server.properties'],
    cwd: home,
    env: javaEnvironment(),
    // The port opens long before the broker serves it.
    isReady: async (logFile) => (await readFile(logFile, 'utf8')).includes('Kafka Server started'),
  });
  return { ...server, brokers: [`${loopback}:${port}`] };
}

async function installJars(progress: ServerOptions['progress']): Promise<string> {
  const entry = kafkaEntry();
  await install(entry, async (draft) => {
    if (!(await hasMaven())) {
      throw new StartupError(
        'Kafka is installed with Maven, which is missing: install it and put `mvn` on the PATH.',
      );
    }
    progress('Installing Kafka with Maven (first run only)');
    await writeFile(join(draft, 'pom.xml'), readPins('pom.xml'));
    await runTool(
      'mvn',
      [
        ...['--quiet', '--batch-mode', '--strict-checksums'],
        'org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies',
        ...['-DoutputDirectory=libs', '-DincludeScope=runtime'],
        // A service account may have no home for Maven to write to.
        '-Dmaven.repo.local=downloads',
      ],
      {
        cwd: draft,
        env: javaEnvironment(),
        explain: (complaint) =>
          `Maven could not install Kafka (${complaint}): check the network and start again.`,
      },
    );
    await rm(join(draft, 'downloads'), { recursive: true });
    progress('Installed Kafka');
  });
  return join(entry, 'libs');
}
