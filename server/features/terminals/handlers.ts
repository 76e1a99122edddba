export const terminalHandlers = []
