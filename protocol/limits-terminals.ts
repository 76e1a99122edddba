export const terminalLimits = {}
