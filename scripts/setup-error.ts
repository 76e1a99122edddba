/** A problem that the person at the keyboard can put right. It is shown without a stack trace. */
export class SetupError extends Error {}
