// Apart from the bridge's schemas, so that the preload script does not carry them.
export const COMMAND_CHANNEL = 'parlor:command'
export const PUSH_CHANNEL = 'parlor:push'
