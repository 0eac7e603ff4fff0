export type UnreadableCause = 'damaged' | 'bad-signature' | 'weak-key' | 'unsupported';

/** Input from outside that is refused. The message is fit to show to whoever sent it. */
export class UnreadableInput extends Error {
  override readonly name = 'UnreadableInput';

  constructor(
    readonly code: UnreadableCause,
    message: string,
  ) {
    super(message);
  }
}
