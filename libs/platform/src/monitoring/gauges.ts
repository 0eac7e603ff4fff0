/** Every gauge, with what it measures and its labels other than `service`. Alert rules depend on these names. */
export const gauges = {
  nross_renewals: ['Live certificates by renewal state and days left', 'state', 'days_left'],
  nross_open_tasks: ['Tasks that wait for a person', 'step'],
  nross_overdue_tasks: ['Open tasks that are past their deadline'],
  nross_stuck_requests: ['Open requests that their workflow is not moving'],
  nross_stranded_tasks: ['Open tasks that nobody who can log in may take'],
  nross_outbox_events: ['Events that have yet to be sent'],
  nross_outbox_oldest_seconds: ['The age of the oldest event that has yet to be sent'],
  nross_consumer_lag_events: ['Events that were sent, and have yet to be read'],
  nross_parked_events: ['Events that could not be handled'],
  nross_locked_accounts: ['Accounts that are locked after failed logins'],
  nross_role_holders: ['Holders of a BTr role who can log in', 'role'],
  nross_lasting_role_holders: ['Those of them whose certificate is not yet due for renewal', 'role'],
  nross_crl_age_seconds: ['The age of the latest CRL', 'issuer'],
  nross_ca_age_seconds: ['The age of the current issuing CA'],
  nross_ca_expiry_seconds: ['The time until a certificate of the current chain expires'],
  nross_tls_expiry_seconds: ['The time until the service’s own TLS certificate expires'],
  nross_dependency_up: ['Whether a server answers this replica', 'server'],
} as const;

export type GaugeName = keyof typeof gauges;

/** A gauge's value, or one value for each set of labels. */
export type Reading = number | ({ value: number } & Record<string, string | number>)[];
