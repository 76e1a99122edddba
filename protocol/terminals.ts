export const terminalMethods = {}

export const terminalEvents = {}
