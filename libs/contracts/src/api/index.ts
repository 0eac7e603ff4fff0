import { fileEndpoints } from './files';
import { accessEndpoints, identityEndpoints } from './identity';
import { authorityEndpoints, auditEndpoints, notificationEndpoints, profileEndpoints } from './registries';
import { requestEndpoints } from './requests';
import { taskEndpoints } from './tasks';

export type { ExportedList } from './files';

export const apiPrefix = '/api/v1';

/** The whole public API. The gateway's routes, the OpenAPI document and the typed client all come from this table. */
export const api = {
  ...accessEndpoints,
  ...identityEndpoints,
  ...profileEndpoints,
  ...authorityEndpoints,
  ...requestEndpoints,
  ...taskEndpoints,
  ...auditEndpoints,
  ...notificationEndpoints,
  ...fileEndpoints,
};
export type Api = typeof api;
