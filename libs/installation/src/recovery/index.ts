export { appointCustodian, type CustodianSecrets } from './custodians';
export { recoverOfficer, type Recovered } from './recover-officer';
export { openSealed } from './sealed-passwords';
