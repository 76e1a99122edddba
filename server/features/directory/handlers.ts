export const directoryHandlers = []
