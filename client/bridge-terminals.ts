export const terminalPageMethods = [] as const
