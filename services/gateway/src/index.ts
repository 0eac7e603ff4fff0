export { gateway } from './app.module';
export type { GatewaySettings } from './settings/gateway-settings';
// For the test of the public surface, under the names that the first release gave them.
export { PkiService as PkiServer } from './pki/pki.service';
export { TrafficService as Traffic } from './traffic/traffic.service';
