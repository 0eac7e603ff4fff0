// Everything exported here is a workflow. Its name is in the histories of running workflows, so it never changes.
export * from './certificate-life';
export * from './requests/certificates';
export * from './requests/enrolment';
export * from './requests/participants';
export * from './requests/profiles';
