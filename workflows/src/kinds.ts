import type { WorkflowFor } from '@nross/contracts';
import type { RequestKind } from '@nross/policy';
import type { RequestWorkflow } from './steps/review';
import type * as workflows from './workflows';

type OneForEachKind<Table extends { [K in RequestKind as WorkflowFor<K>]: RequestWorkflow<K> }> = Table;

/** Temporal takes a module's exports as its table of workflows. This holds that table complete. */
export type Workflows = OneForEachKind<typeof workflows>;
