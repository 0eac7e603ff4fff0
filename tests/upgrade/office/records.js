import { api, DataFolder, Office, portsFrom } from '#product';
import { setTimeout as sleep } from 'node:timers/promises';
import { sideBySide } from './side-by-side.js';

export async function openOffice(data) {
  const folder = new DataFolder(data);
  return Office.of(folder, (await folder.readEndpoints()).gateway);
}

/** What an auditor sees, once every event has been sent and read. */
export async function readRecords(office) {
  await untilEventsAreRead(office);
  const auditor = await office.holder('auditor');
  const list = async (endpoint) => (await auditor.call(endpoint, { pageSize: 500 })).items;
  const download = async (endpoint) =>
    Buffer.from((await auditor.call(endpoint, {})).base64, 'base64').toString();
  return {
    requests: await sideBySide(await list(api.listRequests), ({ id }) => office.read(id)),
    participants: await list(api.listParticipants),
    users: await list(api.listUsers),
    checkpoint: await download(api.getCheckpoint),
    auditLog: await download(api.exportAudit),
  };
}

async function untilEventsAreRead(office) {
  const { monitor } = portsFrom((await office.stage.folder.readRecord()).port);
  for (const giveUp = Date.now() + 120_000; Date.now() < giveUp; await sleep(500)) {
    const metrics = await (await fetch(`http://127.0.0.1:${monitor}/metrics`)).text();
    const backlogs = metrics.match(/^nross_(outbox|consumer_lag)_events{.*/gm) ?? [];
    const auditReports = backlogs.some((line) => line.includes('lag_events{service="audit"'));
    if (auditReports && backlogs.every((line) => line.endsWith(' 0'))) return;
  }
  throw new Error('Events are still waiting to be sent or read.');
}
