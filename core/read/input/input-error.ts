/** The input cannot be used. The message is one sentence for the user, with the cause and the next step. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The input may be fine, but what was asked of it is wrong: an importer or a parameter. */
export class UsageError extends InputError {}
