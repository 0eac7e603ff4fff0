/** A failure that the operator can fix. Its message is one sentence that ends with the remedy. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}

/** The code of a failed system call, such as `ENOENT`. */
export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;
