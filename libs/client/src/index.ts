export * from './api-client';
export * from './seat';
export type { SandboxGuide } from './sandbox-guide';
